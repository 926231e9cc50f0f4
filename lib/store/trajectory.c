#include "store/trajectory.h"

#include "base/claim.h"

#include <string.h>

void trajectory_list_series(Trajectory *trajectory)
{
    const int format = trajectory->file->format;
    trajectory->series = series_of_grains(format, trajectory->packing.count);
    if (trajectory->planes > 0)
        series_add_sampled(&trajectory->series, format, trajectory->planes);
    trajectory->row = series_new_row(&trajectory->series);
}

/* A writer goes back to a checkpoint, and does not mind if a crash has taken later samples. */
static void open_series(Trajectory *trajectory)
{
    const size_t needed = trajectory->file->writes.writable ? 1 : trajectory->sample_count;
    for (size_t k = 0; k < trajectory->series.count; k++) {
        Series *series = &trajectory->series.items[k];
        series->dataset =
            data_open(trajectory->file, series->path, series_shape(series, needed), 1);
        series->chunking = data_chunking(series->dataset);
    }
}

static void read_box(StoreFile *file, Packing *packing)
{
    double edges[3] = {0};
    data_get(file, H5MD_GRAINS "/box/edges", H5T_NATIVE_DOUBLE, (Shape){1, {3}}, edges);
    for (int axis = 0; axis < 2; axis++)
        if (!(edges[axis] >= 1 && edges[axis] <= PACKING_LONGEST_SIDE) ||
            edges[axis] != floor(edges[axis]))
            store_fail(file, "its box has a side of %g cells", edges[axis]);
    packing->lx = edges[0];
    packing->ly = edges[1];
}

static void read_constant(StoreFile *file, const GrainField *field, Packing *packing)
{
    const size_t bytes = grain_field_bytes(field);
    char *path = memory_text(H5MD_GRAINS "/%s", field->name);
    char *values =
        data_load(file, path, constant_type(field), constant_shape(field, packing->count));
    for (size_t i = 0; values && i < packing->count; i++)
        memcpy((char *)&packing->grains[i] + field->offset, values + i * bytes, bytes);
    free(values);
    free(path);
}

/* Users edit beds with other programs, so ids are taken from the rows, and any mark fixes a grain.
 */
static void read_grains(StoreFile *file, Packing *packing)
{
    const size_t count = data_length(file, H5MD_GRAINS "/position/value", 1);
    /* Lest a damaged count be allocated, another dataset must agree with it. */
    H5Dclose(data_open(file, H5MD_GRAINS "/diameter", (Shape){1, {count}}, 0));
    Error error;
    packing->grains = memory_try(file->failed ? 1 : count + 1, sizeof(Grain), "its grains", &error);
    if (!packing->grains)
        store_fail(file, "%s", error.message);
    packing->count = packing->grains && !file->failed ? count : 0;
    const Grain blank = grain_blank();
    for (size_t i = 0; i < packing->count; i++)
        packing->grains[i] = blank;
    FOR_GRAIN_FIELDS (field)
        if (field->kept == KEPT_CONSTANT && field->since <= file->format &&
            field != &GRAIN_FIELDS[GRAIN_id])
            read_constant(file, field, packing);
    for (size_t i = 0; i < packing->count; i++) {
        Grain *grain = &packing->grains[i];
        grain->id = (GrainId)i;
        if (grain->group < 0 || grain->group > (file->format < 5 ? GROUP_FIXED : GROUP_COUNT - 1))
            grain->group = GROUP_FIXED;
        if (!(grain->diameter > 0 && grain->diameter <= PACKING_LONGEST_SIDE))
            store_fail(file, "grain %zu has a diameter of %g", i, grain->diameter);
    }
}

bool trajectory_open(Trajectory *trajectory, StoreFile *file, Error *error)
{
    *trajectory = (Trajectory){.file = file, .sample_count = 1};
    if (file->kind != KIND_BED)
        trajectory->parameters = parameters_read(file);
    if (file->kind == KIND_RUN) {
        /* Read before the series, which a writer makes longer first. */
        int64_t progress[2] = {0};
        data_get(file, "progress", H5T_NATIVE_INT64, (Shape){1, {2}}, progress);
        if (progress[0] < 1)
            store_fail(file, "holds no sample");
        trajectory->sample_count = (size_t)progress[0];
        trajectory->end_step = progress[1];
        trajectory->planes = (size_t)trajectory->parameters.setup.model.lz;
    }
    read_box(file, &trajectory->packing);
    read_grains(file, &trajectory->packing);
    trajectory_list_series(trajectory);
    trajectory->sample = sample_create(trajectory->planes);
    open_series(trajectory);
    /* The index grows before the series does. */
    trajectory->indexed_count =
        data_length(file, trajectory->series.items[STEP_SERIES].path, 0) + 1;
    return store_check(file, error);
}

void trajectory_free(Trajectory *trajectory)
{
    series_close(&trajectory->series);
    free(trajectory->series.items);
    packing_free(&trajectory->packing);
    free(trajectory->row);
    sample_free(&trajectory->sample);
    *trajectory = (Trajectory){0};
}

/* A chunk that the index lacks leaves the row as it was. One that never reached the disk is all
 * zeros, which its checksum allows, but a later step or the centres of several grains do not. */
static bool try_row(Trajectory *trajectory, size_t k, size_t index)
{
    const Series *series = &trajectory->series.items[k];
    const size_t count = shape_count(series->row);
    for (size_t i = 0; i < count; i++)
        trajectory->row[i] = NAN;
    bool ok =
        count == 0 || (data_has_rows(series->dataset, series->chunking, index, index + 1) &&
                       slab_read(series->dataset, H5T_NATIVE_DOUBLE, (const hsize_t[]){index, 0, 0},
                                 series->row, trajectory->row));
    bool blank =
        k == STEP_SERIES ? index > 0 : k == POSITION_SERIES && trajectory->packing.count > 1;
    for (size_t i = 0; i < count; i++) {
        ok &= fabs(trajectory->row[i]) < 1e18;
        blank &= trajectory->row[i] == 0;
    }
    return ok && !blank;
}

/* The index of a growing run may have been split since part of it was read. */
static bool read_row(Trajectory *trajectory, size_t k, size_t index)
{
    enum { TRIES = 3 };
    StoreFile *file = trajectory->file;
    for (int tries = 1; !file->failed; tries++) {
        if (try_row(trajectory, k, index))
            return true;
        if (tries == TRIES || file->writes.writable) {
            store_fail(file, "'%s' is damaged or not finite in sample %zu",
                       trajectory->series.items[k].path, index);
        } else {
            series_close(&trajectory->series);
            store_reopen(file);
            open_series(trajectory);
        }
    }
    return false;
}

static void unpack(Trajectory *trajectory, size_t k, SimulationSample *sample)
{
    const Series *series = &trajectory->series.items[k];
    const double *row = trajectory->row;
    if (series->quantity)
        memcpy(sampled_values(sample, series->quantity), row,
               shape_count(series->row) * sizeof *row);
    else if (k == STEP_SERIES)
        sample->step = (int64_t)row[0];
    else if (series->field)
        for (size_t i = 0; i < trajectory->packing.count; i++)
            grain_set(&trajectory->packing.grains[i], series->field,
                      row + i * grain_field_length(series->field));
}

bool trajectory_read(Trajectory *trajectory, size_t index, SimulationSample *sample, Error *error)
{
    *sample = trajectory->sample;
    sample->grains = trajectory->packing.grains;
    sample->grain_count = trajectory->packing.count;
    for (size_t k = 0; k < trajectory->series.count; k++)
        if (read_row(trajectory, k, index))
            unpack(trajectory, k, sample);
    return store_check(trajectory->file, error);
}

RunState trajectory_state(Trajectory *run)
{
    if (!run->file->writes.writable && claim_is_held(run->file->name))
        return RUN_RUNNING;
    if (run->file->run_failure)
        return RUN_FAILED;
    /* By counting, since a crash may have taken the last samples. */
    const double span = (double)run->sample_count * run->parameters.setup.sample_every;
    return read_row(run, STEP_SERIES, 0) && run->row[0] + span > (double)run->end_step
               ? RUN_FINISHED
               : RUN_STOPPED;
}

static bool read_for_analysis(void *trajectory, size_t index, SimulationSample *sample,
                              Error *error)
{
    return trajectory_read(trajectory, index, sample, error);
}

SampleSource trajectory_source(Trajectory *trajectory)
{
    return (SampleSource){trajectory->file->name,
                          &trajectory->packing,
                          &trajectory->parameters,
                          trajectory->planes,
                          trajectory->sample_count,
                          read_for_analysis,
                          trajectory};
}

/* The number of samples up to and including that step. */
static bool count_until(Trajectory *trajectory, int64_t step, size_t *count, Error *error)
{
    *count = 0;
    for (size_t beyond = trajectory->sample_count; *count < beyond;) {
        const size_t middle = (*count + beyond) / 2;
        if (!read_row(trajectory, STEP_SERIES, middle))
            break;
        if (trajectory->row[0] <= (double)step)
            *count = middle + 1;
        else
            beyond = middle;
    }
    return store_check(trajectory->file, error);
}

bool trajectory_find(Trajectory *trajectory, double step, size_t *index, Error *error)
{
    size_t count = trajectory->sample_count;
    if (!isnan(step) && !count_until(trajectory, (int64_t)step, &count, error))
        return false;
    *index = count > 0 ? count - 1 : 0;
    if (!read_row(trajectory, STEP_SERIES, *index))
        return store_check(trajectory->file, error);
    return isnan(step) || trajectory->row[0] == step ||
           FAIL(error, "%s: has no sample of step %.0f; there is one of step %.0f",
                trajectory->file->name, step, trajectory->row[0]);
}
