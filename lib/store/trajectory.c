#include "store/trajectory.h"

#include "base/version.h"
#include "store/dataset.h"

#include <stddef.h>
#include <string.h>

#define GRAINS "particles/grains"
#define STEPS GRAINS "/position/step"
#define TIMES GRAINS "/position/time"

enum { SMALLEST_CHUNK_BYTES = 4096 };

typedef enum {
    OF_STEP,
    OF_GRAINS,
    OF_VELOCITY,
    OF_TWO_STEPS,
    OF_CELLS,
    OF_VECTOR,
    OF_NUMBER
} Source;

typedef struct {
    const char *group, *path, *units, *description; /* the group is NULL for step and time */
    Source source;
    size_t offset; /* in Grain, or in SimulationSample */
} Series;

#define ELEMENT(group) group, group "/value"

static const Series SERIES[MOST_SERIES] = {
    {ELEMENT(GRAINS "/position"), "cell", "centre; x and y are not wrapped", OF_GRAINS,
     offsetof(Grain, position)},
    {NULL, STEPS, "1", "step", OF_STEP, 0},
    {NULL, TIMES, "step", "time", OF_STEP, 0},
    {ELEMENT(GRAINS "/velocity"), "cell step-1", "velocity", OF_GRAINS, offsetof(Grain, velocity)},
    {ELEMENT(GRAINS "/angular_velocity"), "step-1", "angular velocity", OF_GRAINS,
     offsetof(Grain, spin)},
    {ELEMENT(GRAINS "/fluid_force"), "mass cell step-2", "resolved force of the fluid", OF_GRAINS,
     offsetof(Grain, fluid_force)},
    {ELEMENT("observables/fluid_velocity"), "cell step-1", "mean u_x of each plane's fluid cells",
     OF_VELOCITY, 0},
    {ELEMENT("observables/two_step_velocity"), "cell step-1",
     "mean of fluid_velocity in this step and the one before", OF_TWO_STEPS, 0},
    {ELEMENT("observables/fluid_cells"), "1", "fluid cells in each plane", OF_CELLS, 0},
    {ELEMENT("observables/mean_density"), "mass cell-3", "mean density of the fluid, less 1",
     OF_NUMBER, offsetof(SimulationSample, mean_density)},
    {ELEMENT("observables/lid_force"), "mass cell step-2", "force on the lid", OF_VECTOR,
     offsetof(SimulationSample, lid_force)},
    {ELEMENT("observables/floor_force"), "mass cell step-2",
     "force on the floor and the fixed grains", OF_VECTOR, offsetof(SimulationSample, floor_force)},
    {ELEMENT("observables/largest_overlap"), "1", "largest overlap over the smaller diameter",
     OF_NUMBER, offsetof(SimulationSample, largest_overlap)},
    {ELEMENT("observables/removed_density"), "mass cell-3",
     "drift of the mean density that has been removed", OF_NUMBER,
     offsetof(SimulationSample, removed_density)},
};

enum { STEP_SERIES = 1, SERIES_OF_GRAINS = 6 };

static size_t series_count(const Trajectory *trajectory)
{
    return trajectory->planes > 0 ? MOST_SERIES : SERIES_OF_GRAINS;
}

static Shape series_shape(const Trajectory *trajectory, const Series *series, size_t samples)
{
    switch (series->source) {
    case OF_GRAINS:
        return (Shape){3, {samples, trajectory->packing.count, 3}};
    case OF_VELOCITY:
    case OF_TWO_STEPS:
    case OF_CELLS:
        return (Shape){2, {samples, trajectory->planes}};
    case OF_VECTOR:
        return (Shape){2, {samples, 3}};
    default:
        return (Shape){1, {samples}};
    }
}

double trajectory_sample_bytes(size_t grain_count, size_t planes)
{
    return (double)(4 * grain_count * sizeof(Vec3) + (3 * planes + 11) * sizeof(double));
}

static void allocate_buffers(Trajectory *trajectory)
{
    const size_t planes = trajectory->planes;
    trajectory->buffer = memory_new(3 * trajectory->packing.count + planes + 3, sizeof(double));
    trajectory->fluid_velocity = memory_new(planes + 1, sizeof(double));
    trajectory->two_step_velocity = memory_new(planes + 1, sizeof(double));
    trajectory->fluid_cells = memory_new(planes + 1, sizeof(int64_t));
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

static hid_t create_series(const Trajectory *trajectory, const Series *series)
{
    StoreFile *file = trajectory->file;
    const Shape empty = series_shape(trajectory, series, 0);
    Shape chunk = series_shape(trajectory, series, 1), limit = chunk;
    limit.size[0] = H5S_UNLIMITED;
    if (shape_count(chunk) == 0) {
        chunk.size[1] = 1;
        limit.size[1] = H5S_UNLIMITED;
    }
    if (file->kind == KIND_RUN)
        chunk.size[0] = (SMALLEST_CHUNK_BYTES - 1) / (shape_count(chunk) * sizeof(double)) + 1;

    const hid_t space = H5Screate_simple(empty.axes, empty.size, limit.size);
    const hid_t creation = data_untimed(H5P_DATASET_CREATE);
    H5Pset_chunk(creation, chunk.axes, chunk.size);
    H5Pset_fill_time(creation, H5D_FILL_TIME_NEVER);
    const bool whole = series == &SERIES[STEP_SERIES] || series->source == OF_CELLS;
    if (series->group)
        data_put_group(file, series->group);
    const hid_t dataset =
        H5Dcreate2(file->id, series->path, whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE, space,
                   H5P_DEFAULT, creation, H5P_DEFAULT);
    data_describe(file, series->path, series->units, series->description);
    H5Pclose(creation);
    H5Sclose(space);
    return dataset;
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
        data_put(file, "progress", H5T_NATIVE_INT64, (Shape){1, {2}}, (const int64_t[]){0, 0});
        data_describe(file, "progress", "1", "whole samples, and the step where the run is to end");
    }
    for (size_t k = 0; k < series_count(trajectory); k++) {
        trajectory->series[k] = create_series(trajectory, &SERIES[k]);
        if (k > 0 && SERIES[k].group)
            share_clock(file, SERIES[k].group);
    }
}

static void pack(const Series *series, const SimulationSample *sample, size_t count, double *values)
{
    if (series->source == OF_VECTOR || series->source == OF_NUMBER)
        memcpy(values, (const char *)sample + series->offset, count * sizeof *values);
    for (size_t i = 0; series->source == OF_GRAINS && i < count / 3; i++)
        memcpy(values + 3 * i, (const char *)&sample->grains[i] + series->offset, sizeof(Vec3));
    for (size_t z = 0; series->source == OF_VELOCITY && z < count; z++)
        values[z] = sample->fluid_velocity[z];
    for (size_t z = 0; series->source == OF_TWO_STEPS && z < count; z++)
        values[z] = sample->two_step_velocity[z];
    for (size_t z = 0; series->source == OF_CELLS && z < count; z++)
        values[z] = (double)sample->fluid_cells[z];
    if (series->source == OF_STEP)
        values[0] = (double)sample->step;
}

static void unpack(Trajectory *trajectory, const Series *series, size_t count,
                   SimulationSample *sample)
{
    const double *values = trajectory->buffer;
    if (series->source == OF_VECTOR || series->source == OF_NUMBER)
        memcpy((char *)sample + series->offset, values, count * sizeof *values);
    for (size_t i = 0; series->source == OF_GRAINS && i < count / 3; i++)
        memcpy((char *)&trajectory->packing.grains[i] + series->offset, values + 3 * i,
               sizeof(Vec3));
    for (size_t z = 0; series->source == OF_VELOCITY && z < count; z++)
        trajectory->fluid_velocity[z] = values[z];
    for (size_t z = 0; series->source == OF_TWO_STEPS && z < count; z++)
        trajectory->two_step_velocity[z] = values[z];
    for (size_t z = 0; series->source == OF_CELLS && z < count; z++)
        trajectory->fluid_cells[z] = (int64_t)values[z];
    if (series == &SERIES[STEP_SERIES])
        sample->step = (int64_t)values[0];
}

static void write_progress(Trajectory *trajectory)
{
    if (trajectory->planes > 0)
        data_replace(trajectory->file, "progress", H5T_NATIVE_INT64,
                     (const int64_t[]){(int64_t)trajectory->sample_count, trajectory->end_step});
}

/* A resumed run overwrites the samples after its checkpoint, so the series need never shrink under
 * a reader or a kill. */
void trajectory_append(Trajectory *trajectory, const SimulationSample *sample)
{
    StoreFile *file = trajectory->file;
    const size_t index = trajectory->sample_count;
    for (size_t k = 0; k < series_count(trajectory) && !file->failed; k++) {
        const Shape row = series_shape(trajectory, &SERIES[k], 1);
        pack(&SERIES[k], sample, shape_count(row), trajectory->buffer);
        if ((data_length(file, SERIES[k].path, 0) <= index &&
             H5Dset_extent(trajectory->series[k],
                           series_shape(trajectory, &SERIES[k], index + 1).size) < 0) ||
            !slab_write(trajectory->series[k], H5T_NATIVE_DOUBLE, H5P_DEFAULT,
                        (const hsize_t[]){index, 0, 0}, row, trajectory->buffer))
            store_fail(file, "HDF5 could not write '%s'", SERIES[k].path);
    }
    store_flush(file);
    trajectory->sample_count++;
    write_progress(trajectory);
}

void trajectory_write_single(StoreFile *file, const Packing *packing,
                             const RunParameters *parameters, int64_t step)
{
    Trajectory trajectory;
    trajectory_create(&trajectory, file, packing, parameters);
    trajectory_append(&trajectory,
                      &(SimulationSample){.step = step,
                                          .grains = packing->grains,
                                          .fluid_velocity = trajectory.fluid_velocity,
                                          .two_step_velocity = trajectory.two_step_velocity,
                                          .fluid_cells = trajectory.fluid_cells});
    trajectory_free(&trajectory);
}

void trajectory_rewind(Trajectory *trajectory, size_t sample_count, int64_t end_step)
{
    trajectory->sample_count = sample_count;
    trajectory->end_step = end_step;
    write_progress(trajectory);
}

void trajectory_trim(Trajectory *trajectory)
{
    for (size_t k = 0; k < series_count(trajectory); k++)
        if (data_length(trajectory->file, SERIES[k].path, 0) > trajectory->sample_count)
            H5Dset_extent(trajectory->series[k],
                          series_shape(trajectory, &SERIES[k], trajectory->sample_count).size);
}

static void open_series(Trajectory *trajectory)
{
    for (size_t k = 0; k < series_count(trajectory); k++)
        trajectory->series[k] =
            data_open(trajectory->file, SERIES[k].path,
                      series_shape(trajectory, &SERIES[k], trajectory->sample_count), 1);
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
    return store_check(file, error);
}

void trajectory_free(Trajectory *trajectory)
{
    close_series(trajectory);
    packing_free(&trajectory->packing);
    free(trajectory->buffer);
    free(trajectory->fluid_velocity);
    free(trajectory->two_step_velocity);
    free(trajectory->fluid_cells);
    *trajectory = (Trajectory){0};
}

/* A chunk that the index lacks leaves the buffer as it was. */
static bool try_row(Trajectory *trajectory, size_t k, size_t index)
{
    const Shape row = series_shape(trajectory, &SERIES[k], 1);
    const size_t count = shape_count(row);
    for (size_t i = 0; i < count; i++)
        trajectory->buffer[i] = NAN;
    bool ok = count == 0 || slab_read(trajectory->series[k], H5T_NATIVE_DOUBLE,
                                      (const hsize_t[]){index, 0, 0}, row, trajectory->buffer);
    for (size_t i = 0; i < count; i++)
        ok &= fabs(trajectory->buffer[i]) < 1e18;
    return ok;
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
            store_fail(file, "'%s' is damaged or not finite in sample %zu", SERIES[k].path, index);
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
    *sample = (SimulationSample){.grains = trajectory->packing.grains,
                                 .grain_count = trajectory->packing.count,
                                 .fluid_velocity = trajectory->fluid_velocity,
                                 .two_step_velocity = trajectory->two_step_velocity,
                                 .fluid_cells = trajectory->fluid_cells};
    for (size_t k = 0; k < series_count(trajectory) && read_row(trajectory, k, index); k++)
        unpack(trajectory, &SERIES[k], shape_count(series_shape(trajectory, &SERIES[k], 1)),
               sample);
    return store_check(trajectory->file, error);
}

bool trajectory_count_until(Trajectory *trajectory, int64_t step, size_t *count, Error *error)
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
    if (!isnan(step) && !trajectory_count_until(trajectory, (int64_t)step, &count, error))
        return false;
    *index = count > 0 ? count - 1 : 0;
    if (!read_row(trajectory, STEP_SERIES, *index))
        return store_check(trajectory->file, error);
    return isnan(step) || trajectory->buffer[0] == step ||
           FAIL(error, "%s: has no sample of step %.0f; there is one of step %.0f",
                trajectory->file->name, step, trajectory->buffer[0]);
}
