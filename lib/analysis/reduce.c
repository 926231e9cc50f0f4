#include "analysis/reduce.h"

#include "analysis/composition.h"
#include "analysis/mobility.h"
#include "analysis/records.h"
#include "analysis/steadiness.h"
#include "base/memory.h"
#include "base/memory_limit.h"
#include "packing/planes.h"
#include "packing/pour.h"

#include <gsl/gsl_statistics_double.h>
#include <string.h>

#define CLASSES_PER_DIAMETER 5
#define TOP_LAYER_DEPTH 1.5 /* d, below the first height: the paper's 15.5 d under 17 d */

#define SOUND_SPEED_SQUARED (1.0 / 3) /* the lattice's pressure over its density */

static size_t size_class(const Profiles *profiles, const Grain *grain)
{
    return (size_t)(CLASSES_PER_DIAMETER * grain->diameter / profiles->diameter);
}

static double top_of_fixed_grains(const Packing *packing)
{
    double top = 0;
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        if (grain->group == GROUP_FIXED)
            top = fmax(top, grain->position.z + grain->diameter / 2);
    return top;
}

static bool lay_out(const SampleSource *source, const Classes *classes, Profiles *profiles,
                    Error *error)
{
    const Packing *packing = source->packing;
    const GrainModel *model = &source->parameters->setup.model;
    const Experiment *experiment = &source->parameters->setup.experiment;
    const double d = packing_mean_diameter(packing);
    const int width = planes_smoothing_width(d);
    const double largest = packing_largest_diameter(packing);
    const size_t planes =
        source->planes ? source->planes : (size_t)packing_top(packing) + (size_t)width + 2;
    const size_t spans = composition_spans(source->sample_count);
    const double bytes =
        sizeof(double) * (double)planes *
        ((RECORD_COUNT + 1) * (double)source->sample_count + (double)(spans * classes->count));
    if (bytes > memory_limit())
        return FAIL(error, "%s: %zu samples of %zu planes do not fit in memory", source->name,
                    source->sample_count, planes);
    profiles->length[AXIS_Z] = planes;
    profiles->length[AXIS_TIME] = source->sample_count;
    profiles->length[AXIS_SIZE] = d > 0 ? (size_t)(CLASSES_PER_DIAMETER * largest / d) + 1 : 1;
    profiles->length[AXIS_PHASE] = phases_count(source->parameters);
    profiles->length[AXIS_CLASS] = classes->count;
    profiles->length[AXIS_SPAN] = spans;
    profiles_allocate(profiles);
    composition_describe(packing, classes, source->planes ? model->density_ratio : NAN, profiles);
    profiles->phase[0] = 0;
    profiles->experiment = *experiment;
    profiles->pressure_gradient = experiment->drive.gradient;
    profiles->period = experiment->drive.period;
    profiles->diameter = d;
    profiles->size_spread = packing_log_deviation(packing);
    const bool is_bed = !experiment_kind(experiment)->is_rheometer;
    profiles->fixed_top = is_bed ? top_of_fixed_grains(packing) : NAN;
    profiles->cell = 1;
    if (source->parameters->si.length > 0) {
        profiles->si_length = source->parameters->si.length;
        profiles->si_time = source->parameters->si.time;
        profiles->si_density = source->parameters->si.density;
    }
    profiles->smoothing = width;
    if (source->planes) {
        profiles->t_ref = parameters_t_ref(source->parameters);
        profiles->wall_speed = experiment->walls[WALL_LID].speed;
        profiles->viscosity = model->viscosity;
        profiles->weight = !is_bed ? NAN : (model->density_ratio - 1) * model->gravity;
        profiles->density_deviation = source->parameters->density_deviation;
        profiles->slope = experiment->drive.slope;
    }
    for (size_t k = 0; k < planes; k++)
        profiles->z[k] = (double)k + 0.5;
    for (size_t c = 0; c < profiles->length[AXIS_SIZE]; c++) {
        profiles->size[c] = ((double)c + 0.5) * d / CLASSES_PER_DIAMETER;
        profiles->bed_sizes[c] = 0;
    }
    for (size_t i = 0; i < packing->count; i++)
        profiles->bed_sizes[size_class(profiles, &packing->grains[i])]++;
    return true;
}

static void record_top_layer(const Packing *packing, size_t t, Profiles *profiles)
{
    double *counts = profiles->top_sizes + t * profiles->length[AXIS_SIZE], number = 0, sum = 0;
    memset(counts, 0, profiles->length[AXIS_SIZE] * sizeof *counts);
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        if (grain->position.z > profiles->top_layer) {
            counts[size_class(profiles, grain)]++;
            number++;
            sum += grain->diameter;
        }
    profiles->top_diameter[t] = sum / number;
}

static void record_size_flux(const Packing *packing, size_t t, Profiles *profiles)
{
    double *flux = profiles->size_flux_t + t * profiles->length[AXIS_SIZE];
    memset(flux, 0, profiles->length[AXIS_SIZE] * sizeof *flux);
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++)
        flux[size_class(profiles, grain)] +=
            sphere_volume(grain->diameter) * grain->velocity.x / (packing->lx * packing->ly);
}

/* A few large grains that were laid on a bed set its height, and would be alone in its top layer.
 */
static double usual_top_layer(const Packing *packing, double height, double d)
{
    if (packing->count > 0 && packing->grains[packing->count - 1].layer > 0)
        height = fmin(height, pour_settled_height(packing));
    return fmax(0, height - TOP_LAYER_DEPTH * d);
}

static void record_bed(const Packing *packing, size_t t, const Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    profiles->height_t[t] = planes_bed_height(records->values[RECORD_PHI] + t * planes, planes);
    profiles->flux_t[t] =
        gsl_stats_mean(records->values[RECORD_FLUX] + t * planes, 1, planes) * (double)planes;
    if (isnan(profiles->top_layer))
        profiles->top_layer = usual_top_layer(packing, profiles->height_t[t], profiles->diameter);
    record_top_layer(packing, t, profiles);
    record_size_flux(packing, t, profiles);
}

static void record_sample(const SampleSource *source, const SimulationSample *sample, size_t t,
                          Records *records, Profiles *profiles)
{
    const size_t planes = profiles->length[AXIS_Z];
    const bool sheared = source->planes > 0;
    double *row[RECORD_COUNT];
    for (Record r = 0; r < RECORD_COUNT; r++)
        row[r] = records->values[r] + t * planes;
    planes_sum_grains(source->packing, planes,
                      (PlaneSums){row[RECORD_PHI], row[RECORD_FLUX], row[RECORD_NUMBER],
                                  row[RECORD_NUMBER_SIZE], row[RECORD_WEIGHT],
                                  &source->parameters->setup.model});
    for (size_t k = 0; k < planes; k++) {
        row[RECORD_U][k] = sheared ? sample->two_step_velocity[k] : NAN;
        row[RECORD_WEIGHT][k] = sheared ? row[RECORD_WEIGHT][k] : NAN;
    }
    for (Record r = 0; r <= RECORD_U; r++)
        planes_smooth(row[r], planes, (int)profiles->smoothing,
                      r == RECORD_U ? EDGE_NARROW : EDGE_MIRROR);

    profiles->step[t] = (double)sample->step;
    profiles->time[t] = sample->step > 0 ? (double)sample->step / profiles->t_ref : 0;
    if (profiles_kind(profiles)->is_rheometer)
        cell_record(source, sample, t, records, profiles);
    else
        record_bed(source->packing, t, records, profiles);
    record_stresses(sample, t, profiles, records);
    if (!sheared)
        return;
    const double area = source->packing->lx * source->packing->ly;
    profiles->lid_stress[t] = -sample->lid_force.x / area;
    profiles->floor_stress[t] = sample->floor_force.x / area;
    profiles->mean_density[t] = sample->mean_density;
    profiles->largest_overlap[t] = sample->largest_overlap;
    const double pore_pressure = SOUND_SPEED_SQUARED * sample->mean_density;
    records->under_lid[t] = sample->normal_fluid[planes - 1] - pore_pressure;
    records->on_lid[t] = sample->lid_force.z / area - pore_pressure;
}

static void survey_bed(const SampleSource *source, double cut, Records *records, Profiles *profiles)
{
    if (source->planes > 0)
        read_gauge(records, profiles);
    profiles->bed_height = gsl_stats_mean(profiles->height_t + records->first, 1, records->count);
    const Bulk bulk = planes_bulk(profiles->bed_height, profiles->diameter);
    /* Fixed grains cannot creep, and they take a part of the stress out of the box. */
    profiles->cut = isnan(cut) ? fmax(bulk.from, profiles->fixed_top) : cut;
    profiles->phi_m_from = bulk.from;
    profiles->phi_m_to = bulk.to;
}

static bool reduce_records(const SampleSource *source, const Reduction *choices,
                           const Classes *classes, Records *records, Profiles *profiles,
                           Error *error)
{
    SimulationSample sample;
    profiles->top_layer = choices->top_layer;
    for (size_t t = 0; t < source->sample_count; t++) {
        if (!source->read(source->context, t, &sample, error))
            return false;
        if (t > 0 && (double)sample.step <= profiles->step[t - 1])
            return FAIL(error, "%s: its samples are not in order of time", source->name);
        record_sample(source, &sample, t, records, profiles);
        composition_record(source->packing, classes, t, choices->top_layer, profiles);
    }
    if (!choose_window(source->parameters, choices->from, choices->to, records, profiles, error))
        return false;
    const bool is_rheometer = profiles_kind(profiles)->is_rheometer;
    const StressSource stress = is_rheometer ? STRESS_MEASURED : choices->stress;
    if (stress != STRESS_INFERRED &&
        isnan(records->values[RECORD_TAU_TOTAL]
                             [(records->first + records->count - 1) * profiles->length[AXIS_Z]]))
        return FAIL(error,
                    "%s: has no measured stresses, which runs have from version 1.2 on, and from "
                    "their second sample",
                    source->name);
    profiles->direction = 1;
    if (!is_rheometer)
        survey_bed(source, choices->cut, records, profiles);
    const size_t most_blocks = records->periods > 0 && records->periods < records->count
                                   ? records->periods
                                   : records->count;
    if (most_blocks < choices->blocks)
        profiles->length[AXIS_BLOCK] = most_blocks;
    if (!record_drift(source, profiles, records, error))
        return false;
    profiles->from_grains = choices->rate == RATE_GRAINS;
    profiles->stress_source = stress;
    reduce_average(records, choices->rate == RATE_DEFAULT && profiles_kind(profiles)->seeps,
                   profiles);
    profiles_complete(profiles);
    if (is_rheometer)
        cell_average(source, records, choices->aims_at_phi, profiles);
    else
        steadiness_judge(profiles, records->first, records->count, records->periods);
    return true;
}

bool reduce(SampleSource source, const Reduction *choices, Profiles *profiles, Error *error)
{
    *profiles = (Profiles){.length[AXIS_BLOCK] = choices->blocks};
    SimulationSample first;
    if (!source.read(source.context, 0, &first, error) || !packing_check(source.packing, error))
        return false;
    const Classes classes = classes_sort(source.packing, &choices->classes);
    const bool fits = lay_out(&source, &classes, profiles, error);
    Records records = {.under_lid = memory_new(source.sample_count, sizeof(double)),
                       .on_lid = memory_new(source.sample_count, sizeof(double)),
                       .core = memory_new(source.sample_count, sizeof(CoreSample))};
    for (Record r = 0; r < RECORD_COUNT; r++)
        records.values[r] =
            memory_new(profiles->length[AXIS_TIME] * profiles->length[AXIS_Z], sizeof(double));
    const bool ok = fits && reduce_records(&source, choices, &classes, &records, profiles, error);
    for (Record r = 0; r < RECORD_COUNT; r++)
        free(records.values[r]);
    free(records.under_lid);
    free(records.on_lid);
    free(records.core);
    free(records.phase_bins);
    free(classes.of);
    return ok;
}
