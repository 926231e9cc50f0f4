/* Random sequential addition, many grains at a time: all that have no place yet are thrown, and
 * those that hit another are thrown again. A lattice would leave its order in a bed of equal
 * grains, and waste space in a bed of unequal ones. */
#include "packing/cloud.h"

#include "grains/neighbours.h"
#include "packing/packing.h"

#include <gsl/gsl_randist.h>
#include <stdlib.h>

#define SOLID_FRACTION 0.2

/* Grains are added from coarse to fine, since a coarse one finds no room among many fine ones.
 * Those of one batch differ in diameter by at most this factor. */
#define BATCH_RATIO 1.3

/* A narrow box can be full at a low solid fraction, so the cloud grows after this many throws. */
enum { THROWS_BEFORE_GROWTH = 200 };
#define GROWTH 1.02

typedef struct {
    double lx, ly, height; /* of the space for the grains' lowest points */
    Extent *levels; /* if it is graded: for each id, the part of that space, at its first height */
    gsl_rng *random;
} Cloud;

void cloud_draw(const Sizes *sizes, Grain *grains, size_t count)
{
    for (size_t i = 0; i < count; i++)
        grains[i] = (Grain){.id = (GrainId)i,
                            .diameter = sizes_sample(sizes, count - 1 - i, count),
                            .density = sizes_sample_density(sizes, count - 1 - i, count)};
}

static Vec3 random_point(gsl_rng *random, Vec3 low, Vec3 high)
{
    /* In separate statements, since C leaves the order within an initialiser open. */
    const double x = gsl_ran_flat(random, low.x, high.x);
    const double y = gsl_ran_flat(random, low.y, high.y);
    const double z = gsl_ran_flat(random, low.z, high.z);
    return (Vec3){x, y, z};
}

/* Each size gets the share of the height that it has of the volume. The caller frees them. */
static Extent *levels_by_size(const Grain *grains, size_t count, Grading grading, double height,
                              double volume)
{
    Extent *levels = memory_new(count, sizeof *levels);
    double coarser = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        const double from = coarser;
        for (; end < count && grains[end].diameter == grains[first].diameter; end++)
            coarser += height * sphere_volume(grains[end].diameter) / volume;
        for (size_t i = first; i < end; i++)
            levels[grains[i].id] = grading == GRADING_FINE_UP
                                       ? (Extent){from, coarser}
                                       : (Extent){fmax(0, height - coarser), height - from};
    }
    return levels;
}

/* Finds places for the grains from `placed` up to `end`. Those that succeed move to the front. */
static size_t throw_grains(const Cloud *cloud, double growth, Grain *grains, size_t placed,
                           size_t end)
{
    for (size_t i = placed; i < end; i++) {
        const double radius = grains[i].diameter / 2;
        Extent level = {0, cloud->height};
        if (cloud->levels) {
            level = cloud->levels[grains[i].id];
            level.high += radius + growth; /* a level can be much thinner than its grain */
        }
        grains[i].position = random_point(cloud->random, (Vec3){0, 0, radius + level.low},
                                          (Vec3){cloud->lx, cloud->ly, radius + level.high});
    }
    IndexPairs hits = {0};
    neighbours_find(grains, end, cloud->lx, cloud->ly, 0, &hits);
    bool *missed = memory_new(end, sizeof *missed);
    for (size_t k = 0; k < hits.count; k++)
        if (!missed[hits.items[k].first])
            missed[hits.items[k].second] = true;
    for (size_t i = placed; i < end; i++)
        if (!missed[i]) {
            const Grain grain = grains[i];
            grains[i] = grains[placed];
            grains[placed++] = grain;
        }
    free(missed);
    free(hits.items);
    return placed;
}

void cloud_scatter_graded(Grain *grains, size_t count, Grading grading, double lx, double ly,
                          double speed, gsl_rng *random)
{
    double volume = 0;
    for (size_t i = 0; i < count; i++)
        volume += sphere_volume(grains[i].diameter);
    const double height = volume / (SOLID_FRACTION * lx * ly);
    Cloud cloud = {lx, ly, height, .random = random};
    if (grading != GRADING_MIXED)
        cloud.levels = levels_by_size(grains, count, grading, height, volume);

    for (size_t placed = 0, end = 0; placed < count;) {
        while (end < count && grains[end].diameter * BATCH_RATIO >= grains[placed].diameter)
            end++;
        for (int throws = 1; placed < end; throws++) {
            placed = throw_grains(&cloud, cloud.height - height, grains, placed, end);
            if (throws > THROWS_BEFORE_GROWTH)
                cloud.height *= GROWTH;
        }
    }
    for (size_t i = 0; i < count; i++) {
        grains[i].id = (GrainId)i;
        grains[i].velocity =
            random_point(random, (Vec3){-speed, -speed, -speed}, (Vec3){speed, speed, speed});
    }
    free(cloud.levels);
}

void cloud_scatter(Grain *grains, size_t count, double lx, double ly, double speed, gsl_rng *random)
{
    cloud_scatter_graded(grains, count, GRADING_MIXED, lx, ly, speed, random);
}
