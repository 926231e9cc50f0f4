/* Quantities over the planes of cells: plane k reaches from z = k to k + 1. */
#ifndef SHEARBED_PACKING_PLANES_H
#define SHEARBED_PACKING_PLANES_H

#include "packing/packing.h"

#include <stdio.h>

/* The volume of a sphere between two heights above its centre. */
double sphere_slice_volume(double radius, double from, double to);

/* The grains' part of each plane. Those but `phi` may be NULL. */
typedef struct {
    double *phi;
    double *flux;        /* phi times u_x */
    double *number;      /* grains per volume, each spread as its volume is */
    double *number_size; /* that times the diameter */
    double *weight;      /* submerged, per volume of the plane; it needs the model */
    const GrainModel *model;
} PlaneSums;

void planes_sum_grains(const Packing *packing, size_t planes, PlaneSums sums);

/* d/2 to the nearest cell, and at least 1. */
int planes_smoothing_width(double mean_diameter);

typedef enum {
    EDGE_MIRROR, /* keeps the sum: for fractions */
    EDGE_NARROW, /* keeps a straight line: for velocities */
} Edge;

/* A centred moving average, in place. An even width has half weights at both ends. */
void planes_smooth(double *values, size_t planes, int width, Edge edge);

/* The highest z where phi is 0.1, between the planes' centres; 0 if it is less everywhere. */
double planes_bed_height(const double *phi, size_t planes);

double planes_mean(const double *values, size_t planes, double from, double to);

/* The floor's layering is taken to end at `from`, and phi_m is the mean from there to `to`: 5 d and
 * 10 d, or in a bed under 15 d deep a third and two thirds of its height. */
typedef struct {
    double from, to;
} Bulk;

Bulk planes_bulk(double bed_height, double mean_diameter);

typedef struct {
    double height, phi;
    Bulk bulk;
} Survey;

Survey planes_survey(const Packing *packing);

/* The paper's table 1 and phi, as a summary and as notes. */
void survey_print(FILE *out, const Packing *packing);
void survey_note(const Packing *packing);

#endif
