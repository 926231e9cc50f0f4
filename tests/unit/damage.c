/* A flipped bit in a file gives an error or changes nothing, and lost pages of a run do not keep it
 * from going on. It works in the current folder. */
#include "near.h"
#include "store/checksum.h"
#include "store/dataset.h"
#include "store/run_mark.h"
#include "store/trajectory_writer.h"

#include <fcntl.h>
#include <unistd.h>

enum { PLANES = 3, GRAINS = 40, PAGE = 4096, LONG_ARRAY = 8000 };

static const RunParameters PARAMETERS_OF_RUN = {.setup = {.experiment.walls[WALL_LID].speed = 0.03,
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

static double scrambled(size_t sample, size_t place)
{
    return 1 + (double)(checksum_mix(100000 * sample + place + 1) >> 11) * 0x1p-50;
}

static StoreFile *create(const char *path, Kind kind)
{
    char history[] = "a command\n", case_text[] = "shields = 0.5\n";
    Error error;
    return store_create(path, kind, &(Provenance){history, case_text}, &error);
}

static Packing packing_at(size_t t, Grain grains[GRAINS])
{
    for (size_t i = 0; i < GRAINS; i++)
        grains[i] = (Grain){.id = (GrainId)i,
                            .diameter = scrambled(0, i),
                            .position = {1, 2, scrambled(t, i)},
                            .velocity = {scrambled(t, GRAINS + i), 0, 0}};
    return (Packing){30, 30, grains, GRAINS};
}

/* Of all that a reader gets from the file; 0 if it is refused. */
static uint64_t read_bed(const char *path)
{
    Error error;
    StoreFile *file = store_open(path, KIND_BED, &error);
    if (!file)
        return 0;
    Trajectory bed;
    SimulationSample sample;
    uint64_t sum = (uint64_t)file->format;
    if (trajectory_open(&bed, file, &error) && trajectory_read(&bed, 0, &sample, &error))
        sum = checksum_chain(sum, sample.grains, sample.grain_count * sizeof(Grain));
    double numbers[] = {bed.packing.lx, bed.packing.ly, attribute_get_number(file, "/", "number"),
                        0};
    data_get(file, "single", H5T_NATIVE_DOUBLE, SCALAR, &numbers[3]);
    sum = checksum_chain(sum, numbers, sizeof numbers);
    double *array = data_load(file, "long", H5T_NATIVE_DOUBLE, (Shape){1, {LONG_ARRAY}});
    sum = checksum_chain(sum, array, array ? LONG_ARRAY * sizeof *array : 0);
    for (const char *c = file->provenance.case_text; *c; c++)
        sum = checksum_mix(sum + (unsigned char)*c);
    sum = file->failed ? 0 : sum;
    free(array);
    run_close(&bed);
    return sum;
}

/* A bed, with the shapes of data that profiles and fits have besides. */
static void write_bed(const char *path)
{
    Error error;
    Grain grains[GRAINS];
    const Packing packing = packing_at(0, grains);
    double *array = memory_new(LONG_ARRAY, sizeof *array);
    for (size_t i = 0; i < LONG_ARRAY; i++)
        array[i] = scrambled(1, i);
    StoreFile *file = create(path, KIND_BED);
    trajectory_write_single(file, &packing, NULL, 0);
    attribute_put_number(file, "/", "number", 0.3);
    data_put(file, "single", H5T_NATIVE_DOUBLE, SCALAR, array);
    data_put(file, "long", H5T_NATIVE_DOUBLE, (Shape){1, {LONG_ARRAY}}, array);
    assert_true(store_finish(file, &error));
    free(array);
}

static void no_flipped_bit_gives_another_number(void **state)
{
    (void)state;
    const off_t stride = getenv("SHEARBED_LONG") ? 1 : 37;
    write_bed("bed.h5");
    const uint64_t sound = read_bed("bed.h5");
    assert_true(sound != 0);
    const int descriptor = open("bed.h5", O_RDWR);
    int flips = 0, refused = 0;
    unsigned char byte = 0;
    for (off_t at = 0; pread(descriptor, &byte, 1, at) == 1; at += stride, flips++) {
        const unsigned char flipped = byte ^ (unsigned char)(1U << checksum_mix((uint64_t)at) % 8);
        assert_int_equal(pwrite(descriptor, &flipped, 1, at), 1);
        const uint64_t sum = read_bed("bed.h5");
        if (sum != 0 && sum != sound)
            fail_msg("byte %lld gave other numbers", (long long)at);
        refused += sum == 0;
        assert_int_equal(pwrite(descriptor, &byte, 1, at), 1);
    }
    close(descriptor);
    print_message("%d of %d flipped bits were refused; the rest changed nothing\n", refused, flips);
    assert_true(refused > flips / 2);
}

static void append_until(Trajectory *run, size_t count)
{
    Grain grains[GRAINS];
    SimulationSample sample = sample_create(PLANES);
    for (size_t t = run->sample_count; t < count; t++) {
        sample.step = (int64_t)t;
        sample.grains = packing_at(t, grains).grains;
        for (size_t k = 0; k < SAMPLED_COUNT; k++)
            for (size_t i = 0; i < sampled_length(&SAMPLED[k], PLANES); i++)
                sampled_values(&sample, &SAMPLED[k])[i] = (double)(t + k);
        trajectory_append(run, &sample);
    }
    sample_free(&sample);
    assert_false(run->file->failed);
}

static void check_run(const char *path, size_t count)
{
    Error error;
    Trajectory run = {0};
    SimulationSample sample;
    Grain grains[GRAINS];
    StoreFile *file = store_open(path, KIND_RUN, &error);
    assert_true(file && trajectory_open(&run, file, &error));
    assert_int_equal(run.sample_count, count);
    for (size_t t = 0; t < count; t++) {
        assert_true(trajectory_read(&run, t, &sample, &error));
        assert_int_equal(sample.step, t);
        assert_memory_equal(sample.grains, packing_at(t, grains).grains, sizeof grains);
        for (size_t k = 0; k < SAMPLED_COUNT; k++)
            assert_near(*sampled_values(&sample, &SAMPLED[k]), (double)(t + k), 0);
    }
    run_close(&run);
}

typedef struct {
    char *bytes;
    size_t size;
} Image;

static Image image_of(const Trajectory *run)
{
    const int descriptor = run->file->writes.descriptor;
    const size_t size = (size_t)lseek(descriptor, 0, SEEK_END);
    const Image image = {memory_new(size, 1), size};
    assert_int_equal(pread(descriptor, image.bytes, size, 0), size);
    return image;
}

/* The file's size, and each of its pages, are those of any moment since the first. */
static void write_crashed(const char *path, const Image *moments, size_t count, uint64_t seed)
{
    const int descriptor = open(path, O_WRONLY | O_CREAT | O_TRUNC, 0666);
    for (size_t at = 0; at < moments[count - 1].size; at += PAGE) {
        const Image *image = &moments[checksum_mix(checksum_mix(seed) + at) % count];
        const size_t left = image->size > at ? image->size - at : 0;
        if (left > 0)
            assert_true(
                pwrite(descriptor, image->bytes + at, left < PAGE ? left : PAGE, (off_t)at) > 0);
    }
    assert_int_equal(ftruncate(descriptor, (off_t)moments[seed % count].size), 0);
    close(descriptor);
}

static void crash_after(size_t marked)
{
    enum { MOMENTS = 8 };
    const uint64_t crashes = getenv("SHEARBED_LONG") ? 200 : 10;
    Error error;
    Trajectory run;
    Grain grains[GRAINS];
    const Packing packing = packing_at(0, grains);
    trajectory_create(&run, create("whole.h5", KIND_RUN), &packing, &PARAMETERS_OF_RUN);
    append_until(&run, marked);
    RunMark mark = run_mark_take(&run);
    Image moments[MOMENTS];
    for (size_t i = 0; i < MOMENTS; i++) {
        append_until(&run, marked + i);
        moments[i] = image_of(&run);
    }
    run_close(&run);
    for (uint64_t seed = 0; seed < crashes; seed++) {
        write_crashed("run.h5", moments, MOMENTS, seed);
        size_t kept = 0;
        if (!run_open_at(&run, "run.h5", &PARAMETERS_OF_RUN, (int64_t)marked - 1, &mark, &kept,
                         &error))
            fail_msg("crash %d: %s", (int)seed, error.message);
        assert_int_equal(kept, marked);
        trajectory_rewind(&run, kept, 0);
        append_until(&run, marked + MOMENTS);
        run_close(&run);
        check_run("run.h5", marked + MOMENTS);
    }
    for (size_t i = 0; i < MOMENTS; i++)
        free(moments[i].bytes);
    run_mark_free(&mark);
}

/* The root of each index splits at the 65th sample, and a leaf at the 122nd. */
static void a_run_goes_on_whatever_pages_were_lost(void **state)
{
    (void)state;
    crash_after(1);
    crash_after(62);
    crash_after(119);
}

int main(void)
{
    output_set_guard(NULL); /* these write over runs, as couette does */
    const struct CMUnitTest tests[] = {cmocka_unit_test(no_flipped_bit_gives_another_number),
                                       cmocka_unit_test(a_run_goes_on_whatever_pages_were_lost)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
