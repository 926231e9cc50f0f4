#include "packing/sizes.h"

#include "grains/grain.h"

#include <gsl/gsl_cdf.h>
#include <gsl/gsl_randist.h>
#include <stdlib.h>

/* Limits that keep less of a log-normal than this are a mistake. */
#define LEAST_SHARE_KEPT 1e-6

/* The probability of [a, b] under the standard normal, from the tail that keeps its digits. */
static double normal_share(double a, double b)
{
    return a > 0 ? gsl_cdf_ugaussian_Q(a) - gsl_cdf_ugaussian_Q(b)
                 : gsl_cdf_ugaussian_P(b) - gsl_cdf_ugaussian_P(a);
}

/* The z under which lies the share p of a log-normal's grains. */
static double normal_quantile(const Sizes *sizes, double p)
{
    if (p <= 0 || p >= 1)
        return p <= 0 ? sizes->z_lower : sizes->z_upper;
    const double kept = normal_share(sizes->z_lower, sizes->z_upper);
    return gsl_cdf_ugaussian_Pinv(gsl_cdf_ugaussian_P(sizes->z_lower) + p * kept);
}

/* The mean of d^k between z = a and b. */
static double normal_moment(const Sizes *sizes, int k, double a, double b)
{
    const double shift = k * sizes->sigma;
    return exp(k * sizes->mu + shift * shift / 2) * normal_share(a - shift, b - shift) /
           normal_share(a, b);
}

static double normal_log_deviation(const Sizes *sizes)
{
    /* Beyond 40 the density is 0 in double precision, and z times it must be too. */
    const double a = fmax(sizes->z_lower, -40), b = fmin(sizes->z_upper, 40);
    const double kept = normal_share(a, b);
    const double at_a = gsl_ran_ugaussian_pdf(a) / kept, at_b = gsl_ran_ugaussian_pdf(b) / kept;
    return sizes->sigma * sqrt(fmax(0, 1 + a * at_a - b * at_b - (at_a - at_b) * (at_a - at_b)));
}

/* With mass even in ln d, a class's number density in t = ln(d/lower) is e^(−3t). */
static double class_width(const SizeClass *grade)
{
    return log(grade->upper / grade->lower);
}

/* The mean of e^(rate t) for t in [0, width]. */
static double mean_exponential(double rate, double width)
{
    return rate * width == 0 ? 1 : expm1(rate * width) / (rate * width);
}

/* The mean of d^k. */
static double class_moment(const SizeClass *grade, int k)
{
    const double width = class_width(grade);
    return pow(grade->lower, k) * mean_exponential(k - 3, width) / mean_exponential(-3, width);
}

/* The diameter under which lies the share p of the class's grains. */
static double class_quantile(const SizeClass *grade, double p)
{
    return grade->lower / cbrt(1 - p + p * pow(grade->lower / grade->upper, 3));
}

static double classes_log_deviation(const SizeClasses *classes)
{
    double first = 0, second = 0; /* moments of ln(d/finest) */
    for (const SizeClass *grade = classes->items; grade < classes->items + classes->count;
         grade++) {
        const double width = class_width(grade);
        const double edge = 1 / mean_exponential(3, width); /* 3w/(e^(3w) − 1) */
        const double mean = log(grade->lower / classes->items[0].lower) + (1 - edge) / 3;
        const double variance = (1 - edge * edge * exp(3 * width)) / 9;
        first += grade->share * mean;
        second += grade->share * (variance + mean * mean);
    }
    return sqrt(fmax(0, second - first * first));
}

/* The diameter of the mean volume of the grains between the quantiles `from` and `to`. A mixture
 * has only its own sizes: there the size at the middle is taken. */
static double classes_slice(const SizeClasses *classes, double from, double to)
{
    double below = 0, cubes = 0, number = 0;
    for (size_t c = 0; c < classes->count; c++) {
        const SizeClass *grade = &classes->items[c];
        const double above = c + 1 == classes->count ? 1 : below + grade->share;
        const double start = fmax(from, below), end = fmin(to, above), middle = (from + to) / 2;
        if (grade->lower == grade->upper && below <= middle && middle < above)
            return grade->lower;
        if (start < end) {
            const SizeClass part = {class_quantile(grade, (start - below) / (above - below)),
                                    class_quantile(grade, (end - below) / (above - below)),
                                    .share = 0};
            cubes += (end - start) * class_moment(&part, 3);
            number += end - start;
        }
        below = above;
    }
    return cbrt(cubes / number);
}

static bool fail_nothing_left(SizeLimits limits, Error *error)
{
    return FAIL_USAGE(error,
                      "the size distribution has next to no grains from %g to %g cells: change "
                      "--min-diameter or --max-diameter",
                      limits.lower, limits.upper);
}

bool sizes_log_normal(double mean, double variance, SizeLimits limits, Sizes *sizes, Error *error)
{
    const double sigma = sqrt(log1p(variance / (mean * mean))), mu = log(mean) - sigma * sigma / 2;
    if (sigma == 0) {
        const SizeClasses one_size = {1, {{mean, mean, .share = 1}}};
        return sizes_from_masses(&one_size, limits, sizes, error);
    }
    *sizes = (Sizes){.mu = mu,
                     .sigma = sigma,
                     .z_lower = (log(limits.lower) - mu) / sigma,
                     .z_upper = (log(limits.upper) - mu) / sigma};
    if (!(normal_share(sizes->z_lower, sizes->z_upper) >= LEAST_SHARE_KEPT))
        return fail_nothing_left(limits, error);
    sizes->excluded_mass = 1 - normal_share(sizes->z_lower - 3 * sigma, sizes->z_upper - 3 * sigma);
    return true;
}

static int class_compare(const void *a, const void *b)
{
    const SizeClass *p = a, *q = b;
    if (p->lower == q->lower)
        return (p->density > q->density) - (p->density < q->density);
    return (p->lower > q->lower) - (p->lower < q->lower);
}

/* The part of a class, with its mass, that lies within the limits. */
static SizeClass class_within(const SizeClass *grade, SizeLimits limits)
{
    SizeClass part = {fmax(grade->lower, limits.lower), fmin(grade->upper, limits.upper),
                      .density = grade->density};
    if (grade->lower == grade->upper)
        part.share = part.lower == part.upper ? grade->share : 0;
    else if (part.lower < part.upper)
        part.share = grade->share * class_width(&part) / class_width(grade);
    return part;
}

bool sizes_from_masses(const SizeClasses *masses, SizeLimits limits, Sizes *sizes, Error *error)
{
    *sizes = (Sizes){0};
    SizeClasses *classes = &sizes->classes;
    double mass = 0, kept_mass = 0, number = 0;
    for (size_t c = 0; c < masses->count; c++) {
        SizeClass part = class_within(&masses->items[c], limits);
        mass += masses->items[c].share;
        if (!(part.share > 0))
            continue;
        kept_mass += part.share;
        part.share /= class_moment(&part, 3) * (part.density > 0 ? part.density : 1);
        number += part.share;
        classes->items[classes->count++] = part;
    }
    if (classes->count == 0)
        return fail_nothing_left(limits, error);
    for (size_t c = 0; c < classes->count; c++)
        classes->items[c].share /= number;
    qsort(classes->items, classes->count, sizeof *classes->items, class_compare);
    sizes->excluded_mass = 1 - kept_mass / mass;
    return true;
}

SizeClasses sizes_weigh_numbers(const SizeClasses *numbers)
{
    SizeClasses masses = {0};
    for (const SizeClass *grade = numbers->items; grade < numbers->items + numbers->count;
         grade++) {
        const size_t parts = SIZES_MOST_CLASSES / numbers->count;
        const double step = class_width(grade) / (double)parts;
        for (size_t k = 0; k < parts; k++) {
            SizeClass part = {grade->lower * exp((double)k * step),
                              grade->lower * exp((double)(k + 1) * step), .share = 0};
            part.share = grade->share / (double)parts * class_moment(&part, 3);
            masses.items[masses.count++] = part;
        }
    }
    return masses;
}

double sizes_mass_quantile(const SizeClasses *masses, double p)
{
    double left = 0;
    for (size_t c = 0; c < masses->count; c++)
        left += p * masses->items[c].share;
    const SizeClass *grade = masses->items;
    for (; grade + 1 < masses->items + masses->count && left > grade->share; grade++)
        left -= grade->share;
    return grade->lower * exp(class_width(grade) * left / grade->share);
}

static double sizes_moment(const Sizes *sizes, int k)
{
    if (sizes->classes.count == 0)
        return normal_moment(sizes, k, sizes->z_lower, sizes->z_upper);
    double moment = 0;
    for (size_t c = 0; c < sizes->classes.count; c++)
        moment += sizes->classes.items[c].share * class_moment(&sizes->classes.items[c], k);
    return moment;
}

double sizes_mean(const Sizes *sizes)
{
    return sizes_moment(sizes, 1);
}

double sizes_mean_by_volume(const Sizes *sizes)
{
    return sizes_moment(sizes, 4) / sizes_moment(sizes, 3);
}

SizeClasses sizes_masses(const Sizes *sizes)
{
    SizeClasses masses = sizes->classes;
    for (size_t c = 0; c < masses.count; c++)
        masses.items[c].share *= class_moment(&masses.items[c], 3);
    if (masses.count > 0)
        return masses;
    const double shift = 3 * sizes->sigma, tail = 5; /* by volume, z is normal about the shift */
    const double from = fmax(sizes->z_lower, fmin(0, sizes->z_upper) - tail);
    const double to = fmin(sizes->z_upper, fmax(shift, sizes->z_lower) + tail);
    for (const double step = (to - from) / SIZES_MOST_CLASSES; masses.count < SIZES_MOST_CLASSES;) {
        const double a = from + (double)masses.count * step, b = a + step;
        masses.items[masses.count++] =
            (SizeClass){exp(sizes->mu + a * sizes->sigma), exp(sizes->mu + b * sizes->sigma),
                        .share = normal_share(a - shift, b - shift)};
    }
    return masses;
}

double sizes_mean_volume(const Sizes *sizes)
{
    return sphere_volume(1) * sizes_moment(sizes, 3);
}

double sizes_log_deviation(const Sizes *sizes)
{
    return sizes->classes.count == 0 ? normal_log_deviation(sizes)
                                     : classes_log_deviation(&sizes->classes);
}

double sizes_sample(const Sizes *sizes, size_t rank, size_t count)
{
    const double from = (double)rank / (double)count, to = (double)(rank + 1) / (double)count;
    if (sizes->classes.count > 0)
        return classes_slice(&sizes->classes, from, to);
    return cbrt(normal_moment(sizes, 3, normal_quantile(sizes, from), normal_quantile(sizes, to)));
}

double sizes_sample_density(const Sizes *sizes, size_t rank, size_t count)
{
    /* As classes_slice() finds it, lest size and density come from different classes. */
    const double middle = ((double)rank / (double)count + (double)(rank + 1) / (double)count) / 2;
    double above = 0, density = 0;
    for (size_t c = 0; c < sizes->classes.count && above <= middle; c++) {
        above += sizes->classes.items[c].share;
        density = sizes->classes.items[c].density;
    }
    return density;
}

double sizes_close_packing(double s)
{
    const double phase = 1 - exp(-0.75 * pow(s, 0.7) - 0.025 * pow(s, 4));
    return 1 - 0.57 * exp(-s) + 0.2135 * exp(-0.57 * s / 0.2135) +
           0.0019 * (cos(2 * M_PI * phase) - 1);
}
