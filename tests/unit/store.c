/* Files read back, and a growing run is valid after each single write. It works in the current
 * folder. */
#include "near.h"
#include "store/checksum.h"
#include "store/profiles_file.h"
#include "store/trajectory_writer.h"

#include <fcntl.h>
#include <sys/syscall.h>
#include <unistd.h>

enum { PLANES = 3 };

typedef struct {
    off_t offset, file_size;
    size_t size, sample;
    void *bytes;
} Write;

static struct {
    LIST(Write) writes;
    size_t sample;
    bool on;
} journal;

/* Takes the C library's place, and keeps a journal. */
/* NOLINTNEXTLINE(readability-inconsistent-*): the names in glibc are reserved */
ssize_t pwrite(int descriptor, const void *bytes, size_t size, off_t offset)
{
    if (journal.on)
        *LIST_APPEND(journal.writes) = (Write){offset, lseek(descriptor, 0, SEEK_END), size,
                                               journal.sample, memory_copy(bytes, size, 1)};
    return syscall(SYS_pwrite64, descriptor, bytes, size, offset);
}

static double scrambled(size_t sample, size_t place)
{
    return (double)(checksum_mix(1000 * sample + place + 1) >> 11) * 0x1p-50;
}

static void write_run(const char *path, size_t grain_count, size_t samples)
{
    char empty[] = "";
    const RunParameters parameters = {.setup = {.experiment.walls[WALL_LID].speed = 0.03,
                                                .model = {.lx = 30,
                                                          .ly = 30,
                                                          .lz = PLANES,
                                                          .density_ratio = 1.5,
                                                          .restitution = 0.97,
                                                          .collision_time = 40,
                                                          .viscosity = 0.1},
                                                .substeps = 10},
                                      .pace = 1,
                                      .setup.sample_every = 1};
    Packing packing = {30, 30, memory_new(grain_count + 1, sizeof(Grain)), grain_count};
    for (size_t i = 0; i < grain_count; i++)
        packing.grains[i].diameter = 1;
    Error error;
    Trajectory run;
    StoreFile *file = store_create(path, KIND_RUN, &(Provenance){empty, empty}, &error);
    trajectory_create(&run, file, &packing, &parameters);
    SimulationSample sample = sample_create(PLANES);
    sample.grains = packing.grains;
    for (const SampledQuantity *quantity = SAMPLED; quantity < SAMPLED + SAMPLED_COUNT; quantity++)
        memset(sampled_values(&sample, quantity), 0,
               sampled_length(quantity, PLANES) * sizeof(double));
    for (size_t t = journal.sample = 0; t < samples; journal.sample = ++t) {
        for (size_t i = 0; i < grain_count; i++)
            packing.grains[i].position.y = packing.grains[i].fluid_force.z = scrambled(t, i);
        sample.step = (int64_t)t;
        sample.fluid_velocity[2] = scrambled(t, 999);
        sample.two_step_velocity[1] = scrambled(t, 998);
        sample.fluid_cells[1] = 900;
        sample.lid_force.z = -(double)t;
        trajectory_append(&run, &sample);
    }
    sample_free(&sample);
    trajectory_free(&run);
    assert_true(store_finish(file, &error));
    packing_free(&packing);
}

static size_t check_run(const char *path)
{
    Error error;
    Trajectory run;
    SimulationSample sample;
    StoreFile *file = store_open(path, KIND_RUN, &error);
    if (!file || !trajectory_open(&run, file, &error)) {
        fail_msg("%s", error.message);
        return 0;
    }
    const size_t samples = run.sample_count;
    for (size_t t = 0; t < samples; t++) {
        assert_true(trajectory_read(&run, t, &sample, &error));
        assert_int_equal(sample.step, t);
        assert_near(sample.fluid_cells[1], 900, 0);
        assert_near(sample.lid_force.z, -(double)t, 0);
        assert_near(sample.fluid_velocity[2], scrambled(t, 999), 0);
        assert_near(sample.two_step_velocity[1], scrambled(t, 998), 0);
        for (size_t i = 0; i < sample.grain_count; i++)
            assert_true(sample.grains[i].position.y == scrambled(t, i) &&
                        sample.grains[i].fluid_force.z == scrambled(t, i));
    }
    trajectory_free(&run);
    store_close(file);
    return samples;
}

static void runs_of_any_size_read_back(void **state)
{
    (void)state;
    for (size_t trial = 0; trial < 12; trial++) {
        const size_t samples = 1 + checksum_mix(trial) % 90;
        write_run("run.h5", trial * trial * trial / 3, samples);
        assert_int_equal(check_run("run.h5"), samples);
    }
}

static bool adds_node(const Write *write)
{
    return write->offset + (off_t)write->size > write->file_size &&
           memcmp(write->bytes, "TREE", 4) == 0;
}

/* Plays the writes back one by one, and reads the whole run after each of a sample that splits a
 * node of the chunk index: first the root, then a leaf. */
static void a_kill_between_any_two_writes_loses_nothing(void **state)
{
    (void)state;
    enum { SAMPLES = 130 };
    journal.on = true;
    write_run("run.h5", 200, SAMPLES);
    journal.on = false;
    const Write *writes = journal.writes.items, *end = writes + journal.writes.count;
    bool splits[SAMPLES + 1] = {false};
    int split_count = 0;
    for (const Write *write = writes; write < end; write++)
        if (write->sample > 0 && adds_node(write) && !splits[write->sample]) {
            splits[write->sample] = true;
            split_count++;
        }
    assert_true(split_count >= 2);
    const int copy = open("copy.h5", O_RDWR | O_CREAT | O_TRUNC, 0666);
    for (const Write *write = writes; write < end; write++) {
        assert_int_equal(ftruncate(copy, write->file_size), 0);
        assert_int_equal(pwrite(copy, write->bytes, write->size, write->offset), write->size);
        if (splits[write->sample] || write->sample == 1)
            assert_in_range(check_run("copy.h5"), write->sample, write->sample + 1);
        free(write->bytes);
    }
    close(copy);
    free(journal.writes.items);
}

static void profiles_read_back(void **state)
{
    (void)state;
    char empty[] = "";
    Profiles written = {.length = {0, 7, 5, 3, 2, 4, 2, 3}}, read = {0};
    profiles_allocate(&written);
    for (const Variable *v = VARIABLES; v->name; v++)
        for (size_t i = 0; i < variable_count(&written, v); i++)
            variable_values(&written, v)[i] = scrambled((size_t)(v - VARIABLES), i);
    written.phi_m_from = written.phi_m_to = written.run_failed = 0;
    written.direction = -1;
    Error error;
    StoreFile *file =
        store_create("profiles.h5", KIND_PROFILES, &(Provenance){empty, empty}, &error);
    profiles_write(file, &written);
    assert_true(store_finish(file, &error));
    file = store_open("profiles.h5", KIND_PROFILES, &error);
    assert_true(profiles_read(file, &read, &error));
    for (const Variable *v = VARIABLES; v->name; v++)
        assert_memory_equal(variable_values(&read, v), variable_values(&written, v),
                            variable_count(&written, v) * sizeof(double));
    store_close(file);
    profiles_free(&read);
    profiles_free(&written);
}

int main(void)
{
    output_set_guard(NULL); /* these write over runs, as couette does */
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(runs_of_any_size_read_back),
        cmocka_unit_test(a_kill_between_any_two_writes_loses_nothing),
        cmocka_unit_test(profiles_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
