/* Distributions of grain diameters, by number and after their limits. */
#ifndef SHEARBED_PACKING_SIZES_H
#define SHEARBED_PACKING_SIZES_H

#include "base/error.h"

#include <stddef.h>

enum { SIZES_MOST_CLASSES = 256 };

/* Diameters outside are drawn again, not clipped. 0 and INFINITY set no limit. */
typedef struct {
    double lower, upper;
} SizeLimits;

/* The grains between two sieves, with their mass spread evenly over ln d; or, if lower equals
 * upper, grains of one size. */
typedef struct {
    double lower, upper;
    double share;
    double density; /* over the fluid's; 0 for that of the case */
} SizeClass;

typedef struct {
    size_t count;
    SizeClass items[SIZES_MOST_CLASSES];
} SizeClasses;

/* A plain value, with nothing to free. */
typedef struct {
    SizeClasses classes;     /* from fine to coarse, shares by number; none for a log-normal */
    double mu, sigma;        /* of ln d, before the limits */
    double z_lower, z_upper; /* the limits, as (ln d − mu)/sigma */
    double excluded_mass;    /* the share of the mass that the limits leave out */
} Sizes;

/* `mean` and `variance` are those of d before the limits. */
bool sizes_log_normal(double mean, double variance, SizeLimits limits, Sizes *sizes, Error *error);

/* The classes come in any order and do not overlap. Their shares are masses, in any unit. */
bool sizes_from_masses(const SizeClasses *masses, SizeLimits limits, Sizes *sizes, Error *error);

/* The masses of classes whose shares count grains. The number, and not the mass, is then even in
 * ln d, so each class is cut into as many thin ones as there is room for. */
SizeClasses sizes_weigh_numbers(const SizeClasses *numbers);

/* The diameter under which lies the share p of the mass, of classes from fine to coarse. */
double sizes_mass_quantile(const SizeClasses *masses, double p);

/* Its classes by volume, from fine to coarse. A log-normal is cut into thin ones. */
SizeClasses sizes_masses(const Sizes *sizes);

double sizes_mean(const Sizes *sizes);
double sizes_mean_by_volume(const Sizes *sizes); /* Σd⁴/Σd³ */
double sizes_mean_volume(const Sizes *sizes);

/* The standard deviation of ln d, which is the s of Farr's formula. */
double sizes_log_deviation(const Sizes *sizes);

/* The diameter of grain `rank`, counted from the finest, in a sample of `count` grains.
 *
 * The distribution is cut into `count` slices of equal number, and each grain has the mean volume
 * of its slice. Independent draws would leave much of a small bed's mass to the luck of its few
 * largest grains. */
double sizes_sample(const Sizes *sizes, size_t rank, size_t count);

/* The density of that grain; 0 for that of the case. */
double sizes_sample_density(const Sizes *sizes, size_t rank, size_t count);

/* The random close packing of log-normal spheres; s is the standard deviation of ln d.
 * R. S. Farr, Powder Technology (2013). */
double sizes_close_packing(double s);

#endif
