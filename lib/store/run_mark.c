#include "store/run_mark.h"

#include "store/checksum.h"
#include "store/records.h"

#include <unistd.h>

#define MARK "run_mark"

void run_close(Trajectory *run)
{
    StoreFile *file = run->file;
    trajectory_free(run);
    store_close(file);
}

void run_mark_free(RunMark *mark)
{
    pieces_free(&mark->nodes);
    *mark = (RunMark){0};
}

static uint64_t sample_sum(const Trajectory *run, const SimulationSample *sample)
{
    const RecordLayout grain = grain_layout(run->file->format);
    uint64_t sum =
        records_checksum((uint64_t)sample->step, &grain, sample->grains, sample->grain_count);
    for (const SampledQuantity *quantity = SAMPLED; quantity < SAMPLED + SAMPLED_COUNT; quantity++)
        if (quantity->since <= run->file->format)
            sum = checksum_chain(sum, sampled_values(sample, quantity),
                                 sampled_length(quantity, run->planes) * sizeof(double));
    return sum;
}

/* The nodes are those that HDF5 reads to find the last sample, if it has read none before. */
static RunMark follow_index(Trajectory *run, size_t sample_count)
{
    RunMark mark = {.sample_count = sample_count};
    SimulationSample sample;
    Error ignored;
    run->file->writes.nodes_read = &mark.nodes;
    if (trajectory_read(run, sample_count - 1, &sample, &ignored))
        mark.sample_sum = sample_sum(run, &sample);
    run->file->writes.nodes_read = NULL;
    return mark;
}

bool run_read_back(const Trajectory *run, Trajectory *view, Error *error)
{
    *view = (Trajectory){0};
    const StoreFile *file = run->file;
    StoreFile *again = store_adopt(dup(file->writes.descriptor), file->name, KIND_RUN, error);
    return again && trajectory_open(view, again, error);
}

RunMark run_mark_take(const Trajectory *run)
{
    RunMark mark = {0};
    StoreFile *file = run->file;
    if (file->failed || run->sample_count == 0 || run->sample_count < run->indexed_count)
        return mark;
    Trajectory view;
    if (run_read_back(run, &view, &file->error))
        mark = follow_index(&view, run->sample_count);
    file->failed = !view.file || !store_check(view.file, &file->error);
    run_close(&view);
    mark.run_path = file->name;
    return mark;
}

void run_mark_write(StoreFile *checkpoint, const RunMark *mark)
{
    const size_t count = mark->nodes.count;
    if (count == 0)
        return;
    uint64_t *places = memory_new(2 * count, sizeof *places);
    char *bytes = NULL;
    size_t total = 0;
    for (size_t i = 0; i < count; i++) {
        const Piece *node = &mark->nodes.items[i];
        places[2 * i] = node->address;
        places[2 * i + 1] = node->size;
        bytes = memory_resize(bytes, total + node->size, 1);
        memcpy(bytes + total, node->bytes, node->size);
        total += node->size;
    }
    data_put_group(checkpoint, MARK);
    data_put_text(checkpoint, RUN_OF_CHECKPOINT, mark->run_path, 0);
    data_put(checkpoint, MARK "/last_sample", H5T_NATIVE_UINT64, (Shape){1, {2}},
             (const uint64_t[]){mark->sample_count, mark->sample_sum});
    data_put(checkpoint, MARK "/places", H5T_NATIVE_UINT64, (Shape){2, {count, 2}}, places);
    data_put(checkpoint, MARK "/nodes", H5T_NATIVE_UINT8, (Shape){1, {total}}, bytes);
    free(bytes);
    free(places);
}

RunMark run_mark_read(StoreFile *checkpoint)
{
    if (!data_exists(checkpoint, MARK))
        return (RunMark){0};
    uint64_t last[2] = {0};
    data_get(checkpoint, MARK "/last_sample", H5T_NATIVE_UINT64, (Shape){1, {2}}, last);
    RunMark mark = {.sample_count = last[0], .sample_sum = last[1]};
    const size_t count = data_length(checkpoint, MARK "/places", 0);
    const size_t total = data_length(checkpoint, MARK "/nodes", 0);
    uint64_t *places =
        data_load(checkpoint, MARK "/places", H5T_NATIVE_UINT64, (Shape){2, {count, 2}});
    char *bytes = data_load(checkpoint, MARK "/nodes", H5T_NATIVE_UINT8, (Shape){1, {total}});
    for (size_t i = 0, used = 0; places && bytes && i < count && !checkpoint->failed; i++) {
        const size_t size = places[2 * i + 1];
        if (size > total - used || !is_index_node(bytes + used, size))
            store_fail(checkpoint, "'" MARK "' is damaged");
        else
            *LIST_APPEND(mark.nodes) =
                (Piece){places[2 * i], size, 0, memory_copy(bytes + used, size, 1)};
        used += size;
    }
    free(bytes);
    free(places);
    return mark;
}

static bool open_run(Trajectory *run, const char *path, bool after_crash, Error *error)
{
    StoreFile *file = store_open_to_grow(path, after_crash, error);
    return file && trajectory_open(run, file, error);
}

/* The nodes belong to this file if its series lead through all of them to the same sample. */
static bool return_to_mark(Trajectory *run, const RunMark *mark)
{
    if (mark->sample_count > run->sample_count ||
        !ordered_writes_restore(&run->file->writes, &mark->nodes))
        return false;
    RunMark found = follow_index(run, mark->sample_count);
    bool same = !run->file->failed && found.sample_sum == mark->sample_sum &&
                found.nodes.count == mark->nodes.count;
    for (size_t i = 0; same && i < found.nodes.count; i++)
        same = found.nodes.items[i].address == mark->nodes.items[i].address;
    run_mark_free(&found);
    run->indexed_count = mark->sample_count;
    return same;
}

/* By counting, since a search could be misled by what a crash has left of later samples. */
static bool count_kept(Trajectory *run, int64_t step, size_t *kept, Error *error)
{
    const int64_t every = (int64_t)run->parameters.setup.sample_every, last = step - step % every;
    SimulationSample sample;
    if (!trajectory_read(run, 0, &sample, error))
        return false;
    *kept =
        sample.step >= 0 && sample.step <= last ? (size_t)((last - sample.step) / every) + 1 : 0;
    const bool within = *kept > 0 && *kept <= run->sample_count;
    if (within && !trajectory_read(run, *kept - 1, &sample, error))
        return false;
    return (within && sample.step == last) ||
           FAIL(error, "%s: lacks the sample of step %lld", run->file->name, (long long)last);
}

bool run_open_at(Trajectory *run, const char *path, const RunParameters *parameters, int64_t step,
                 const RunMark *mark, size_t *kept, Error *error)
{
    bool ok =
        mark->sample_count > 0 && open_run(run, path, true, error) && return_to_mark(run, mark);
    if (!ok) {
        run_close(run);
        ok = open_run(run, path, false, error);
    }
    ok = ok &&
         (parameters_match(&run->parameters, parameters, error) || FAIL_IN(error, "%s", path)) &&
         count_kept(run, step, kept, error);
    if (!ok)
        run_close(run);
    return ok;
}
