#include "store/trajectory.h"

#include "base/claim.h"
#include "base/version.h"
#include "store/netcdf.h"

#include <stddef.h>
#include <string.h>

#define GRAINS "particles/grains"
#define STEPS GRAINS "/position/step"
#define TIMES GRAINS "/position/time"

/* What the checksum and the index add to each sample of a series. */
enum { CHUNK_OVERHEAD_BYTES = 76 };

/* The provenance and the parameters; the first node of a series' index; a grain's constants. */
enum { BYTES_PER_FILE = 30000, INDEX_NODE_BYTES = 4096, BYTES_PER_GRAIN = 16 };

typedef struct {
    char group[64], path[72]; /* the group is "" for step and time */
    const char *units, *description;
    size_t in_grain;                /* the offset of a vector in Grain; else 0 */
    const SampledQuantity *sampled; /* or else NULL */
} Series;

#define OF_GRAINS(name, units, description, member)                                                \
    {                                                                                              \
        GRAINS "/" name, GRAINS "/" name "/value", units, description, offsetof(Grain, member),    \
            NULL                                                                                   \
    }

enum { POSITION_SERIES, STEP_SERIES };

static Series series_at(size_t k)
{
    static const Series OF_ALL_KINDS[GRAIN_SERIES] = {
        OF_GRAINS("position", "cell", "centre; x and y are not wrapped", position),
        [STEP_SERIES] = {.path = STEPS, "1", "step"},
        {.path = TIMES, "step", "time"},
        OF_GRAINS("velocity", "cell step-1", "velocity", velocity),
        OF_GRAINS("angular_velocity", "step-1", "angular velocity", spin),
        OF_GRAINS("fluid_force", "mass cell step-2", "resolved force of the fluid", fluid_force),
    };
    if (k < GRAIN_SERIES)
        return OF_ALL_KINDS[k];
    const SampledQuantity *quantity = &SAMPLED[k - GRAIN_SERIES];
    Series series = {.units = quantity->unit, quantity->description, .sampled = quantity};
    snprintf(series.group, sizeof series.group, "observables/%s", quantity->name);
    snprintf(series.path, sizeof series.path, "%s/value", series.group);
    return series;
}

/* A run of an older format goes on in that format. */
static bool has_series(const Trajectory *trajectory, size_t k)
{
    return k < GRAIN_SERIES ||
           (trajectory->planes > 0 && SAMPLED[k - GRAIN_SERIES].since <= trajectory->file->format);
}

static Shape series_shape(const Trajectory *trajectory, const Series *series, size_t samples)
{
    if (series->in_grain)
        return (Shape){3, {samples, trajectory->packing.count, 3}};
    if (series->sampled && series->sampled->shape != SHAPE_NUMBER)
        return (Shape){2, {samples, sampled_length(series->sampled, trajectory->planes)}};
    return (Shape){1, {samples}};
}

double trajectory_sample_bytes(size_t grain_count, size_t planes)
{
    size_t values = 2; /* step and time */
    for (size_t k = 0; k < GRAIN_SERIES; k++)
        values += series_at(k).in_grain ? 3 * grain_count : 0;
    for (size_t k = 0; k < SAMPLED_COUNT; k++)
        values += sampled_length(&SAMPLED[k], planes);
    return (double)(values * sizeof(double) + (size_t)MOST_SERIES * CHUNK_OVERHEAD_BYTES);
}

double trajectory_fixed_bytes(size_t grain_count)
{
    return BYTES_PER_FILE + INDEX_NODE_BYTES * MOST_SERIES + BYTES_PER_GRAIN * (double)grain_count;
}

static void allocate_buffers(Trajectory *trajectory)
{
    const size_t planes = trajectory->planes;
    trajectory->buffer = memory_new(3 * trajectory->packing.count + planes + 3, sizeof(double));
    trajectory->sample = sample_create(planes);
}

static void write_h5md(StoreFile *file, const Packing *packing, double lz)
{
    static const char BOUNDARY[3][9] = {"periodic", "periodic", "none"};
    static const char *const GROUPS[] = {"h5md",      "h5md/author", "h5md/creator",
                                         "particles", GRAINS,        (GRAINS "/box")};
    for (size_t i = 0; i < LENGTH(GROUPS); i++)
        data_put_group(file, GROUPS[i]);
    attribute_put(file, "h5md", "version", H5T_NATIVE_INT, (Shape){1, {2}}, (const int[]){1, 1});
    attribute_put_text(file, "h5md/author", "name", "N/A");
    attribute_put_text(file, "h5md/creator", "name", "shearbed");
    attribute_put_text(file, "h5md/creator", "version", SHEARBED_VERSION);
    attribute_put_integer(file, GRAINS "/box", "dimension", 3);
    const hid_t text = data_text_type(sizeof BOUNDARY[0]);
    attribute_put(file, GRAINS "/box", "boundary", text, (Shape){1, {3}}, BOUNDARY);
    H5Tclose(text);
    data_put(file, GRAINS "/box/edges", H5T_NATIVE_DOUBLE, (Shape){1, {3}},
             (const double[]){packing->lx, packing->ly, lz});
    data_describe(file, GRAINS "/box/edges", "cell", "size of the box");
}

static void write_constants(StoreFile *file, const Packing *packing)
{
    const Shape shape = {1, {packing->count}};
    double *diameters = memory_new(packing->count + 1, sizeof *diameters);
    int32_t *ids = memory_new(packing->count + 1, sizeof *ids);
    int32_t *fixed = memory_new(packing->count + 1, sizeof *fixed);
    for (size_t i = 0; i < packing->count; i++) {
        diameters[i] = packing->grains[i].diameter;
        ids[i] = packing->grains[i].id;
        fixed[i] = packing->grains[i].fixed;
    }
    data_put(file, GRAINS "/diameter", H5T_NATIVE_DOUBLE, shape, diameters);
    data_describe(file, GRAINS "/diameter", "cell", "diameter");
    data_put(file, GRAINS "/id", H5T_NATIVE_INT32, shape, ids);
    data_describe(file, GRAINS "/id", "1", "row in the bed");
    data_put(file, GRAINS "/fixed", H5T_NATIVE_INT32, shape, fixed);
    data_describe(file, GRAINS "/fixed", "1", "1 if the grain never moves");
    free(diameters);
    free(ids);
    free(fixed);
}

/* Each sample has chunks of its own, so that no write touches one that is whole. */
static void create_growing(StoreFile *file, const char *path, hid_t type, Shape row)
{
    Shape empty = row, chunk = row, limit = row;
    empty.size[0] = 0;
    limit.size[0] = H5S_UNLIMITED;
    if (shape_count(chunk) == 0) {
        chunk.size[1] = 1;
        limit.size[1] = H5S_UNLIMITED;
    }
    const hid_t space = H5Screate_simple(empty.axes, empty.size, limit.size);
    const hid_t creation = data_untimed(H5P_DATASET_CREATE);
    data_use_checked_chunks(creation, chunk);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    H5Dclose(H5Dcreate2(file->id, path, type, space, H5P_DEFAULT, creation, H5P_DEFAULT));
    H5Pclose(creation);
    H5Sclose(space);
}

static hid_t create_series(const Trajectory *trajectory, const Series *series, bool whole)
{
    StoreFile *file = trajectory->file;
    const hid_t type = whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
    const Shape row = series_shape(trajectory, series, 1);
    if (*series->group)
        data_put_group(file, series->group);
    if (file->kind == KIND_RUN)
        create_growing(file, series->path, type, row);
    else /* zeros, until the one sample comes */
        data_put(file, series->path, type, row, trajectory->buffer);
    data_describe(file, series->path, series->units, series->description);
    return H5Dopen2(file->id, series->path, H5P_DEFAULT);
}

/* As a dimension scale, so that other readers find the heights of the planes. */
static void write_heights(const Trajectory *trajectory)
{
    StoreFile *file = trajectory->file;
    double *heights = memory_new(trajectory->planes, sizeof *heights);
    for (size_t k = 0; k < trajectory->planes; k++)
        heights[k] = (double)k + 0.5;
    netcdf_put(file, &(NetcdfVariable){"z", {"z"}, "cell", "height of each plane's centre"},
               H5T_NATIVE_DOUBLE, (Shape){1, {trajectory->planes}}, heights);
    free(heights);
    for (size_t k = 0; k < SAMPLED_COUNT; k++)
        if (sampled_by_plane(&SAMPLED[k]))
            netcdf_attach(file, trajectory->series[GRAIN_SERIES + k], 1, "z");
}

static void share_clock(StoreFile *file, const char *group)
{
    const hid_t element = H5Gopen2(file->id, group, H5P_DEFAULT);
    if (H5Lcreate_hard(file->id, STEPS, element, "step", H5P_DEFAULT, H5P_DEFAULT) < 0 ||
        H5Lcreate_hard(file->id, TIMES, element, "time", H5P_DEFAULT, H5P_DEFAULT) < 0)
        store_fail(file, "HDF5 could not write '%s'", group);
    H5Gclose(element);
}

void trajectory_create(Trajectory *trajectory, StoreFile *file, const Packing *packing,
                       const RunParameters *parameters)
{
    const double lz = parameters ? parameters->setup.model.lz : ceil(packing_top(packing));
    *trajectory = (Trajectory){.file = file,
                               .packing = {packing->lx, packing->ly, NULL, packing->count},
                               .planes = file->kind == KIND_RUN ? (size_t)lz : 0};
    allocate_buffers(trajectory);
    write_h5md(file, packing, lz);
    write_constants(file, packing);
    if (parameters)
        parameters_write(file, parameters);
    if (trajectory->planes > 0) {
        data_put_group(file, "observables");
        data_put(file, "progress", H5T_NATIVE_INT64, (Shape){1, {2}}, NULL);
        data_describe(file, "progress", "1", "whole samples, and the step where the run is to end");
    }
    for (size_t k = 0; k < MOST_SERIES; k++) {
        if (!has_series(trajectory, k))
            continue;
        const Series series = series_at(k);
        const bool whole =
            k == STEP_SERIES || (series.sampled && series.sampled->shape == SHAPE_PLANE_COUNTS);
        trajectory->series[k] = create_series(trajectory, &series, whole);
        if (k > 0 && *series.group)
            share_clock(file, series.group);
    }
    if (trajectory->planes > 0)
        write_heights(trajectory);
}

static void pack(const Series *series, const SimulationSample *sample, size_t count, double *values)
{
    if (series->sampled)
        memcpy(values, sampled_values(sample, series->sampled), count * sizeof *values);
    else if (!series->in_grain)
        values[0] = (double)sample->step;
    for (size_t i = 0; series->in_grain && i < count / 3; i++)
        memcpy(values + 3 * i, (const char *)&sample->grains[i] + series->in_grain, sizeof(Vec3));
}

static void unpack(Trajectory *trajectory, size_t k, SimulationSample *sample)
{
    const Series series = series_at(k);
    const size_t count = shape_count(series_shape(trajectory, &series, 1));
    const double *values = trajectory->buffer;
    if (series.sampled)
        memcpy(sampled_values(sample, series.sampled), values, count * sizeof *values);
    else if (k == STEP_SERIES)
        sample->step = (int64_t)values[0];
    for (size_t i = 0; series.in_grain && i < count / 3; i++)
        memcpy((char *)&trajectory->packing.grains[i] + series.in_grain, values + 3 * i,
               sizeof(Vec3));
}

static void write_progress(Trajectory *trajectory)
{
    if (trajectory->planes > 0)
        data_replace(trajectory->file, "progress", H5T_NATIVE_INT64,
                     (const int64_t[]){(int64_t)trajectory->sample_count, trajectory->end_step});
}

void trajectory_append(Trajectory *trajectory, const SimulationSample *sample)
{
    StoreFile *file = trajectory->file;
    const size_t index = trajectory->sample_count;
    for (size_t k = 0; k < MOST_SERIES && !file->failed; k++) {
        if (!has_series(trajectory, k))
            continue;
        const Series series = series_at(k);
        const Shape row = series_shape(trajectory, &series, 1);
        pack(&series, sample, shape_count(row), trajectory->buffer);
        if ((data_length(file, series.path, 0) <= index &&
             H5Dset_extent(trajectory->series[k],
                           series_shape(trajectory, &series, index + 1).size) < 0) ||
            !slab_write(trajectory->series[k], H5T_NATIVE_DOUBLE, H5P_DEFAULT,
                        (const hsize_t[]){index, 0, 0}, row, trajectory->buffer))
            store_fail(file, "HDF5 could not write '%s'", series.path);
    }
    store_flush(file);
    /* So that the count does not outlast a crash without the sample. */
    if (trajectory->planes > 0)
        store_sync_if_cheap(file);
    trajectory->sample_count++;
    write_progress(trajectory);
}

void trajectory_write_single(StoreFile *file, const Packing *packing,
                             const RunParameters *parameters, int64_t step)
{
    Trajectory trajectory;
    trajectory_create(&trajectory, file, packing, parameters);
    trajectory_append(&trajectory, &(SimulationSample){.step = step, .grains = packing->grains});
    trajectory_free(&trajectory);
}

/* The series do not shrink yet, since a reader may have just read the old count. */
void trajectory_rewind(Trajectory *trajectory, size_t sample_count, int64_t end_step)
{
    trajectory->sample_count = sample_count;
    trajectory->end_step = end_step;
    write_progress(trajectory);
    if (sample_count > 0) {
        store_flush(trajectory->file);
        store_sync(trajectory->file);
    }
}

void trajectory_trim(Trajectory *trajectory)
{
    for (size_t k = 0; k < MOST_SERIES; k++) {
        const Series series = series_at(k);
        if (has_series(trajectory, k) &&
            data_length(trajectory->file, series.path, 0) > trajectory->sample_count)
            H5Dset_extent(trajectory->series[k],
                          series_shape(trajectory, &series, trajectory->sample_count).size);
    }
}

/* A writer goes back to a checkpoint, and does not mind if a crash has taken later samples. */
static void open_series(Trajectory *trajectory)
{
    const size_t needed = trajectory->file->writes.writable ? 1 : trajectory->sample_count;
    for (size_t k = 0; k < MOST_SERIES; k++) {
        const Series series = series_at(k);
        if (!has_series(trajectory, k))
            continue;
        trajectory->series[k] =
            data_open(trajectory->file, series.path, series_shape(trajectory, &series, needed), 1);
        trajectory->chunking[k] = data_chunking(trajectory->series[k]);
    }
}

static void close_series(Trajectory *trajectory)
{
    for (size_t k = 0; k < MOST_SERIES; k++) {
        if (trajectory->series[k] > 0)
            H5Dclose(trajectory->series[k]);
        trajectory->series[k] = 0;
    }
}

static void read_constants(Trajectory *trajectory)
{
    StoreFile *file = trajectory->file;
    double edges[3] = {0};
    data_get(file, GRAINS "/box/edges", H5T_NATIVE_DOUBLE, (Shape){1, {3}}, edges);
    for (int axis = 0; axis < 2; axis++)
        if (!(edges[axis] >= 1 && edges[axis] <= PACKING_LONGEST_SIDE) ||
            edges[axis] != floor(edges[axis]))
            store_fail(file, "its box has a side of %g cells", edges[axis]);
    const Shape shape = {1, {data_length(file, GRAINS "/position/value", 1)}};
    double *diameters = data_load(file, GRAINS "/diameter", H5T_NATIVE_DOUBLE, shape);
    int32_t *fixed = data_load(file, GRAINS "/fixed", H5T_NATIVE_INT32, shape);
    const size_t count = diameters && fixed ? shape.size[0] : 0;
    trajectory->packing =
        (Packing){edges[0], edges[1], memory_new(count + 1, sizeof(Grain)), count};
    for (size_t i = 0; i < count; i++) {
        if (!(diameters[i] > 0 && diameters[i] <= PACKING_LONGEST_SIDE))
            store_fail(file, "grain %zu has a diameter of %g", i, diameters[i]);
        trajectory->packing.grains[i] =
            (Grain){.id = (GrainId)i, .fixed = fixed[i] != 0, .diameter = diameters[i]};
    }
    free(diameters);
    free(fixed);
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
    read_constants(trajectory);
    allocate_buffers(trajectory);
    open_series(trajectory);
    /* The index grows before the series does. */
    trajectory->indexed_count = data_length(file, STEPS, 0) + 1;
    return store_check(file, error);
}

void trajectory_free(Trajectory *trajectory)
{
    close_series(trajectory);
    packing_free(&trajectory->packing);
    free(trajectory->buffer);
    sample_free(&trajectory->sample);
    *trajectory = (Trajectory){0};
}

/* A chunk that the index lacks leaves the buffer as it was. One that never reached the disk is all
 * zeros, which its checksum allows, but a later step or the centres of several grains do not. */
static bool try_row(Trajectory *trajectory, size_t k, size_t index)
{
    const Series series = series_at(k);
    const Shape row = series_shape(trajectory, &series, 1);
    const size_t count = shape_count(row);
    for (size_t i = 0; i < count; i++)
        trajectory->buffer[i] = NAN;
    bool ok = count == 0 ||
              (data_has_rows(trajectory->series[k], trajectory->chunking[k], index, index + 1) &&
               slab_read(trajectory->series[k], H5T_NATIVE_DOUBLE, (const hsize_t[]){index, 0, 0},
                         row, trajectory->buffer));
    bool blank =
        k == STEP_SERIES ? index > 0 : k == POSITION_SERIES && trajectory->packing.count > 1;
    for (size_t i = 0; i < count; i++) {
        ok &= fabs(trajectory->buffer[i]) < 1e18;
        blank &= trajectory->buffer[i] == 0;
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
            store_fail(file, "'%s' is damaged or not finite in sample %zu", series_at(k).path,
                       index);
        } else {
            close_series(trajectory);
            store_reopen(file);
            open_series(trajectory);
        }
    }
    return false;
}

bool trajectory_read(Trajectory *trajectory, size_t index, SimulationSample *sample, Error *error)
{
    *sample = trajectory->sample;
    sample->grains = trajectory->packing.grains;
    sample->grain_count = trajectory->packing.count;
    for (size_t k = 0; k < MOST_SERIES; k++)
        if (has_series(trajectory, k) && read_row(trajectory, k, index))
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
    return read_row(run, STEP_SERIES, 0) && run->buffer[0] + span > (double)run->end_step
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
        if (trajectory->buffer[0] <= (double)step)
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
    return isnan(step) || trajectory->buffer[0] == step ||
           FAIL(error, "%s: has no sample of step %.0f; there is one of step %.0f",
                trajectory->file->name, step, trajectory->buffer[0]);
}
