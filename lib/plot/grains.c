#include "base/print.h"
#include "experiment/kinds.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "setup/laboratory.h"
#include "store/field_file.h"
#include "store/trajectory.h"

enum { SIZE_CLASSES = 24 };

static bool read_sample(FILE *out, Trajectory *trajectory, StoreFile *file,
                        const Settings *settings, Error *error)
{
    size_t index;
    SimulationSample sample;
    if (!trajectory_open(trajectory, file, error) ||
        !trajectory_find(trajectory, settings_number(settings, "step"), &index, error) ||
        !trajectory_read(trajectory, index, &sample, error))
        return false;
    const double d = packing_mean_diameter(&trajectory->packing);
    const bool in_si = settings_switch(settings, "si");
    Scales *si = &trajectory->parameters.si;
    if (in_si && !laboratory_recall_scales(file->provenance.case_text, d, si, error))
        return false;
    fprintf(out, "si = %d\n", in_si);
    gnuplot_number(out, "d", in_si ? 1e-3 / si->length : d > 0 ? d : 1); /* the axes' unit */
    gnuplot_number(out, "mm_per_second", 1e-3 * si->time / si->length);
    gnuplot_text(out, "unit", d > 0 ? "d" : "cell");
    gnuplot_number(out, "lx", trajectory->packing.lx);
    gnuplot_number(
        out, "lz",
        fmax(trajectory->parameters.setup.model.lz, packing_top(&trajectory->packing) + d));
    return true;
}

/* With its periodic images, which the frame cuts. */
static void put_disc(FILE *out, double lx, const Grain *grain, double radius)
{
    const double x = grain->position.x - lx * floor(grain->position.x / lx);
    for (int image = -1; image <= 1; image++)
        if (x + image * lx + radius > 0 && x + image * lx - radius < lx)
            PRINT_ROW(out, x + image * lx, grain->position.z, radius, grain->diameter,
                      vec3_norm(grain->velocity));
}

static int farthest_first(const void *a, const void *b)
{
    const double p = ((const Grain *)a)->position.y, q = ((const Grain *)b)->position.y;
    return (p < q) - (p > q);
}

void plot_discs(FILE *out, const Packing *packing)
{
    Grain *grains = memory_copy(packing->grains, packing->count, sizeof *grains);
    for (Grain *grain = grains; grain < grains + packing->count; grain++)
        grain->position.y -= packing->ly * floor(grain->position.y / packing->ly);
    qsort(grains, packing->count, sizeof *grains, farthest_first);
    gnuplot_begin(out, "discs");
    for (const Grain *grain = grains; grain < grains + packing->count; grain++)
        put_disc(out, packing->lx, grain, grain->diameter / 2);
    gnuplot_end(out);
    free(grains);
}

static void put_sizes(FILE *out, const Packing *packing)
{
    double *sorted = packing_sorted_diameters(packing);
    const double count = (double)packing->count, largest = sorted[packing->count - 1];
    const double low = fmin(sorted[0], 0.98 * largest), high = fmax(largest, 1.02 * sorted[0]);
    const int classes = (int)fmin(SIZE_CLASSES, ceil(sqrt(count)));
    const double width = (high - low) / classes;
    gnuplot_number(out, "smallest", low);
    gnuplot_number(out, "largest", high);
    gnuplot_begin(out, "sizes");
    size_t below = 0;
    for (int c = 0; c < classes; c++) {
        const size_t before = below;
        while (below < packing->count &&
               (sorted[below] < low + (c + 1) * width || c + 1 == classes))
            below++;
        PRINT_ROW(out, low + (c + 0.5) * width, (double)(below - before), width);
    }
    gnuplot_end(out);
    gnuplot_begin(out, "cumulative");
    for (size_t i = 0; i < packing->count; i++)
        PRINT_ROW(out, sorted[i], (double)(i + 1) / count);
    gnuplot_end(out);
    free(sorted);
}

bool plot_bed(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    Trajectory trajectory;
    const Packing *packing = &trajectory.packing;
    const bool ok = read_sample(out, &trajectory, file, settings, error);
    if (ok) {
        put_sizes(out, packing);
        plot_discs(out, packing);
    }
    trajectory_free(&trajectory);
    return ok;
}

static void put_slice(FILE *out, const Trajectory *trajectory, const float *velocity, double y)
{
    const Packing *packing = &trajectory->packing;
    const Box box = simulation_whole_box(&trajectory->parameters.setup);
    gnuplot_number(out, "lid_speed", flow_scales(&trajectory->parameters.setup).speed);
    gnuplot_number(out, "lz", box.size[2]);
    gnuplot_begin(out, "speed");
    for (int z = 0; z < box.size[2]; z++)
        for (int x = 0; x < box.size[0]; x++, velocity += 3)
            fprintf(out, "%.4g%c", vec3_norm((Vec3){velocity[0], velocity[1], velocity[2]}),
                    x + 1 < box.size[0] ? ' ' : '\n');
    gnuplot_end(out);
    gnuplot_begin(out, "discs");
    for (const Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        const double off = remainder(grain->position.y - y, packing->ly), r = grain->diameter / 2;
        if (fabs(off) < r)
            put_disc(out, packing->lx, grain, sqrt(r * r - off * off));
    }
    gnuplot_end(out);
}

bool plot_slice(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    Trajectory trajectory;
    bool ok = read_sample(out, &trajectory, file, settings, error);
    const int middle = (int)(trajectory.packing.ly / 2);
    float *velocity = ok ? field_read_slice(file, &trajectory.parameters.setup, middle) : NULL;
    if (velocity)
        put_slice(out, &trajectory, velocity, middle + 0.5);
    free(velocity);
    trajectory_free(&trajectory);
    return ok && store_check(file, error);
}
