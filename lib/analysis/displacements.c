/* The grains' speed from their displacements. A sampled velocity holds all the vibration of the
 * moment, while over a long time the displacements of a vibration cancel. */
#include "analysis/records.h"
#include "base/memory.h"
#include "packing/planes.h"

#include <gsl/gsl_statistics_double.h>
#include <stdlib.h>
#include <string.h>

/* A grain that carries no load can roll across its cage, and outweigh the creep of all its
 * neighbours. It counts as loose in a block of time if it is so many robust standard deviations
 * from their median displacement, unless it went a whole diameter, which no cage allows. */
#define LOOSE_DEVIATIONS 6.0
enum { FEWEST_NEIGHBOURS = 5 };

/* Of one grain, over a block. */
typedef struct {
    double z, dx;
    size_t index;
} Move;

static int move_compare(const void *a, const void *b)
{
    const Move *p = a, *q = b;
    return p->z != q->z ? (p->z > q->z) - (p->z < q->z)
                        : (p->index > q->index) - (p->index < q->index);
}

/* `scratch` has room for twice the count. */
static void mark_layer(const Move *layer, size_t count, double d, double *scratch, bool *loose)
{
    for (size_t i = 0; i < count; i++)
        scratch[i] = layer[i].dx;
    const double deviation = gsl_stats_mad(scratch, 1, count, scratch + count);
    const double median = gsl_stats_median(scratch, 1, count);
    for (size_t i = 0; i < count; i++)
        loose[layer[i].index] = count >= FEWEST_NEIGHBOURS && fabs(layer[i].dx) < d &&
                                fabs(layer[i].dx - median) > LOOSE_DEVIATIONS * deviation;
}

/* A grain's neighbours are those in the same layer, one diameter thick. */
static void find_loose(const Grain *before, const Grain *after, size_t count, double d, bool *loose)
{
    Move *moves = memory_new(count, sizeof *moves);
    double *scratch = memory_new(2 * count, sizeof *scratch);
    for (size_t i = 0; i < count; i++)
        moves[i] = (Move){(before[i].position.z + after[i].position.z) / 2,
                          after[i].position.x - before[i].position.x, i};
    qsort(moves, count, sizeof *moves, move_compare);
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && floor(moves[end].z / d) == floor(moves[first].z / d))
            end++;
        mark_layer(moves + first, end - first, d, scratch, loose);
    }
    free(scratch);
    free(moves);
}

/* Room for one sample's grains each. */
typedef struct {
    Grain *before, *moved;
    bool *loose;
} Work;

/* From sample t, which is in work->before, to the next, which the source has just read. */
static void record_interval(const SampleSource *source, const Profiles *profiles, size_t t,
                            const Work *work, Records *records)
{
    const Packing *after = source->packing;
    const double steps = profiles->step[t + 1] - profiles->step[t];
    Packing moved = {after->lx, after->ly, work->moved, 0};
    for (size_t i = 0; i < after->count; i++) {
        const Vec3 from = work->before[i].position, to = after->grains[i].position;
        if (work->loose[i])
            continue;
        Grain *midway = &moved.grains[moved.count++];
        *midway = after->grains[i];
        midway->position.z = (from.z + to.z) / 2;
        midway->velocity.x = (to.x - from.x) / steps;
    }
    const size_t planes = profiles->length[AXIS_Z];
    const PlaneSums sums = {.phi = records->values[RECORD_DRIFT_PHI] + t * planes,
                            .flux = records->values[RECORD_DRIFT_FLUX] + t * planes};
    planes_sum_grains(&moved, planes, sums);
    planes_smooth(sums.phi, planes, (int)profiles->smoothing, EDGE_MIRROR);
    planes_smooth(sums.flux, planes, (int)profiles->smoothing, EDGE_MIRROR);
}

/* Both ends of the span are samples in the window. */
static bool record_block(const SampleSource *source, const Profiles *profiles, Span span,
                         Work *work, Records *records, Error *error)
{
    const Packing *packing = source->packing;
    const size_t bytes = packing->count * sizeof(Grain);
    SimulationSample sample;
    if (!source->read(source->context, span.from, &sample, error))
        return false;
    memcpy(work->before, packing->grains, bytes);
    if (!source->read(source->context, span.to, &sample, error))
        return false;
    find_loose(work->before, packing->grains, packing->count, profiles->diameter, work->loose);
    for (size_t t = span.from; t < span.to; t++) {
        if (!source->read(source->context, t + 1, &sample, error))
            return false;
        record_interval(source, profiles, t, work, records);
        memcpy(work->before, packing->grains, bytes);
    }
    return true;
}

bool record_drift(const SampleSource *source, const Profiles *profiles, Records *records,
                  Error *error)
{
    const size_t count = source->packing->count, blocks = profiles->length[AXIS_BLOCK];
    const size_t last = records->first + records->count - 1;
    Work work = {memory_new(count, sizeof(Grain)), memory_new(count, sizeof(Grain)),
                 memory_new(count, sizeof(bool))};
    bool ok = true;
    for (size_t b = 0; ok && b < blocks; b++) {
        Span span = block_span(records, b, blocks);
        span.to = span.to < last ? span.to : last;
        ok = record_block(source, profiles, span, &work, records, error);
    }
    free(work.before);
    free(work.moved);
    free(work.loose);
    return ok;
}
