#include "store/trajectory_writer.h"

#include "base/version.h"
#include "store/netcdf.h"

#include <string.h>

/* What the checksum and the index add to each sample of a series. */
enum { CHUNK_OVERHEAD_BYTES = 76 };

/* The provenance and the parameters; the first node of a series' index. */
enum { BYTES_PER_FILE = 30000, INDEX_NODE_BYTES = 4096 };

static SeriesList series_of_new_run(size_t grain_count, size_t planes)
{
    SeriesList list = series_of_grains(STORE_FORMAT, grain_count);
    series_add_sampled(&list, STORE_FORMAT, planes);
    return list;
}

double trajectory_sample_bytes(size_t grain_count, size_t planes)
{
    SeriesList list = series_of_new_run(grain_count, planes);
    size_t bytes = 0;
    for (size_t k = 0; k < list.count; k++)
        bytes += shape_count(list.items[k].row) * sizeof(double) + CHUNK_OVERHEAD_BYTES;
    free(list.items);
    return (double)bytes;
}

double trajectory_fixed_bytes(size_t grain_count)
{
    SeriesList list = series_of_new_run(0, 0);
    size_t bytes = BYTES_PER_FILE + INDEX_NODE_BYTES * list.count;
    free(list.items);
    FOR_GRAIN_FIELDS (field)
        if (field->kept == KEPT_CONSTANT)
            bytes += grain_count * grain_field_bytes(field);
    return (double)bytes;
}

static void write_h5md(StoreFile *file, const Packing *packing, double lz)
{
    static const char BOUNDARY[3][9] = {"periodic", "periodic", "none"};
    static const char *const GROUPS[] = {"h5md",      "h5md/author", "h5md/creator",
                                         "particles", H5MD_GRAINS,   (H5MD_GRAINS "/box")};
    for (size_t i = 0; i < LENGTH(GROUPS); i++)
        data_put_group(file, GROUPS[i]);
    attribute_put(file, "h5md", "version", H5T_NATIVE_INT, (Shape){1, {2}}, (const int[]){1, 1});
    attribute_put_text(file, "h5md/author", "name", "N/A");
    attribute_put_text(file, "h5md/creator", "name", "shearbed");
    attribute_put_text(file, "h5md/creator", "version", SHEARBED_VERSION);
    attribute_put_integer(file, H5MD_GRAINS "/box", "dimension", 3);
    const hid_t text = data_text_type(sizeof BOUNDARY[0]);
    attribute_put(file, H5MD_GRAINS "/box", "boundary", text, (Shape){1, {3}}, BOUNDARY);
    H5Tclose(text);
    data_put(file, H5MD_GRAINS "/box/edges", H5T_NATIVE_DOUBLE, (Shape){1, {3}},
             (const double[]){packing->lx, packing->ly, lz});
    data_describe(file, H5MD_GRAINS "/box/edges", "cell", "size of the box");
}

static void write_constant(StoreFile *file, const Packing *packing, const GrainField *field)
{
    const size_t bytes = grain_field_bytes(field);
    char *path = memory_text(H5MD_GRAINS "/%s", field->name);
    char *values = memory_new(packing->count + 1, bytes);
    for (size_t i = 0; i < packing->count; i++)
        memcpy(values + i * bytes, (const char *)&packing->grains[i] + field->offset, bytes);
    data_put(file, path, constant_type(field), constant_shape(field, packing->count), values);
    data_describe(file, path, field->unit, field->description);
    free(values);
    free(path);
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

static void share_clock(const Trajectory *trajectory, const char *group)
{
    StoreFile *file = trajectory->file;
    const Series *all = trajectory->series.items;
    const hid_t element = H5Gopen2(file->id, group, H5P_DEFAULT);
    if (H5Lcreate_hard(file->id, all[STEP_SERIES].path, element, "step", H5P_DEFAULT, H5P_DEFAULT) <
            0 ||
        H5Lcreate_hard(file->id, all[TIME_SERIES].path, element, "time", H5P_DEFAULT, H5P_DEFAULT) <
            0)
        store_fail(file, "HDF5 could not write '%s'", group);
    H5Gclose(element);
}

static void create_series(Trajectory *trajectory, size_t k)
{
    StoreFile *file = trajectory->file;
    Series *series = &trajectory->series.items[k];
    const hid_t type = series->whole ? H5T_NATIVE_INT64 : H5T_NATIVE_DOUBLE;
    if (*series->group)
        data_put_group(file, series->group);
    if (file->kind == KIND_RUN)
        create_growing(file, series->path, type, series->row);
    else /* zeros, until the one sample comes */
        data_put(file, series->path, type, series->row, trajectory->row);
    data_describe(file, series->path, series->unit, series->description);
    series->dataset = H5Dopen2(file->id, series->path, H5P_DEFAULT);
    if (k > TIME_SERIES)
        share_clock(trajectory, series->group);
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
    for (size_t k = 0; k < trajectory->series.count; k++) {
        const Series *series = &trajectory->series.items[k];
        if (series->quantity && sampled_by_plane(series->quantity))
            netcdf_attach(file, series->dataset, 1, "z");
    }
}

void trajectory_create(Trajectory *trajectory, StoreFile *file, const Packing *packing,
                       const RunParameters *parameters)
{
    const double lz = parameters ? parameters->setup.model.lz : ceil(packing_top(packing));
    *trajectory = (Trajectory){.file = file,
                               .packing = {packing->lx, packing->ly, NULL, packing->count},
                               .planes = file->kind == KIND_RUN ? (size_t)lz : 0};
    trajectory_list_series(trajectory);
    write_h5md(file, packing, lz);
    FOR_GRAIN_FIELDS (field)
        if (field->kept == KEPT_CONSTANT)
            write_constant(file, packing, field);
    if (parameters)
        parameters_write(file, parameters);
    if (trajectory->planes > 0) {
        data_put_group(file, "observables");
        data_put(file, "progress", H5T_NATIVE_INT64, (Shape){1, {2}}, NULL);
        data_describe(file, "progress", "1", "whole samples, and the step where the run is to end");
    }
    for (size_t k = 0; k < trajectory->series.count; k++)
        create_series(trajectory, k);
    if (trajectory->planes > 0)
        write_heights(trajectory);
}

static void pack(const Series *series, const SimulationSample *sample, double *row)
{
    if (series->quantity)
        memcpy(row, sampled_values(sample, series->quantity),
               shape_count(series->row) * sizeof *row);
    else if (!series->field)
        row[0] = (double)sample->step;
    else
        for (size_t i = 0; i < series->row.size[1]; i++)
            grain_get(&sample->grains[i], series->field,
                      row + i * grain_field_length(series->field));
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
    for (size_t k = 0; k < trajectory->series.count && !file->failed; k++) {
        const Series *series = &trajectory->series.items[k];
        pack(series, sample, trajectory->row);
        if ((data_length(file, series->path, 0) <= index &&
             H5Dset_extent(series->dataset, series_shape(series, index + 1).size) < 0) ||
            !slab_write(series->dataset, H5T_NATIVE_DOUBLE, H5P_DEFAULT,
                        (const hsize_t[]){index, 0, 0}, series->row, trajectory->row))
            store_fail(file, "HDF5 could not write '%s'", series->path);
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
    for (size_t k = 0; k < trajectory->series.count; k++) {
        const Series *series = &trajectory->series.items[k];
        if (data_length(trajectory->file, series->path, 0) > trajectory->sample_count)
            H5Dset_extent(series->dataset, series_shape(series, trajectory->sample_count).size);
    }
}
