#include "base/number.h"
#include "base/print.h"
#include "formats/export.h"
#include "packing/planes.h"
#include "store/contacts_file.h"

#include <string.h>

typedef void SamplePrinter(FILE *out, const Trajectory *trajectory, const SimulationSample *sample);

static bool print_samples(FILE *out, Excerpt excerpt, const char *header, SamplePrinter *print,
                          Error *error)
{
    for (size_t index = excerpt.first; index < excerpt.end && !ferror(out); index++) {
        SimulationSample sample;
        if (!trajectory_read(excerpt.trajectory, index, &sample, error))
            return false;
        if (index == excerpt.first)
            fputs(header, out);
        print(out, excerpt.trajectory, &sample);
    }
    return true;
}

static void print_grains(FILE *out, const Trajectory *trajectory, const SimulationSample *sample)
{
    (void)trajectory;
    for (const Grain *g = sample->grains; g < sample->grains + sample->grain_count; g++)
        PRINT_ROW(out, (double)sample->step, g->id, g->position.x, g->position.y, g->position.z,
                  g->diameter, g->velocity.x, g->velocity.y, g->velocity.z, g->spin.x, g->spin.y,
                  g->spin.z, g->fluid_force.x, g->fluid_force.y, g->fluid_force.z, g->fixed);
}

static void put_cell(FILE *out, double value)
{
    fprintf(out, "\t%s", number_exact(value).text);
}

static void print_fluid(FILE *out, const Trajectory *trajectory, const SimulationSample *sample)
{
    for (size_t z = 0; z < trajectory->planes; z++) {
        fputs(number_exact((double)sample->step).text, out);
        put_cell(out, (double)z + 0.5);
        for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++)
            if (sampled_by_plane(q))
                put_cell(out, sampled_values(sample, q)[z]);
        fputc('\n', out);
    }
}

static void print_totals(FILE *out, const Trajectory *trajectory, const SimulationSample *sample)
{
    fputs(number_exact((double)sample->step).text, out);
    put_cell(out, (double)sample->step / parameters_t_ref(&trajectory->parameters));
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++)
        for (size_t i = 0; !sampled_by_plane(q) && i < sampled_length(q, 0); i++)
            put_cell(out, sampled_values(sample, q)[i]);
    fputc('\n', out);
}

/* Its columns, with a separator before each. The caller frees them. */
static char *columns_of(const SampledQuantity *quantity, char separator)
{
    char *columns = memory_text("%s", "");
    const bool vector = quantity->shape == SHAPE_VECTOR;
    for (int axis = 0; axis < (vector ? 3 : 1); axis++)
        memory_append_text(&columns, "%c%s%.*s", separator, quantity->column, vector, &"xyz"[axis]);
    return columns;
}

static bool print_sampled(FILE *out, Excerpt excerpt, bool by_plane, Error *error)
{
    char *header = memory_text("step\t%s", by_plane ? "z" : "time");
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
        char *columns = columns_of(q, '\t');
        memory_append_text(&header, "%s", sampled_by_plane(q) == by_plane ? columns : "");
        free(columns);
    }
    memory_append_text(&header, "\n");
    const bool ok =
        print_samples(out, excerpt, header, by_plane ? print_fluid : print_totals, error);
    free(header);
    return ok;
}

void export_describe_samples(FILE *out)
{
    for (int by_plane = 1; by_plane >= 0; by_plane--) {
        fprintf(out, "\nColumns of a run's table %s:\n",
                by_plane ? "fluid, after step and z" : "samples, after step and time");
        for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
            char *columns = columns_of(q, ' ');
            if (sampled_by_plane(q) == by_plane)
                print_quantity(out, columns + 1, q->description, q->unit);
            free(columns);
        }
    }
}

static const char *tables_of(const Trajectory *trajectory)
{
    return trajectory->planes > 0              ? "grains, fluid, samples"
           : contacts_are_in(trajectory->file) ? "grains, contacts"
                                               : "grains";
}

bool export_trajectory_table(FILE *out, Excerpt excerpt, const char *name, Error *error)
{
    const bool run = excerpt.trajectory->planes > 0;
    if (strcmp(name, "grains") == 0)
        return print_samples(out, excerpt,
                             "step\tid\tx\ty\tz\td\tux\tuy\tuz\twx\twy\twz\tfx\tfy\tfz\tfixed\n",
                             print_grains, error);
    if (strcmp(name, "contacts") == 0)
        return export_contacts(out, excerpt, CONTACTS_TABLE, error);
    if (run && (strcmp(name, "fluid") == 0 || strcmp(name, "samples") == 0))
        return print_sampled(out, excerpt, strcmp(name, "fluid") == 0, error);
    return FAIL_USAGE(error, "a %s has no table '%s', only %s",
                      kind_name(excerpt.trajectory->file->kind), name,
                      tables_of(excerpt.trajectory));
}

bool export_trajectory_summary(FILE *out, Excerpt excerpt, Error *error)
{
    Trajectory *trajectory = excerpt.trajectory;
    SimulationSample last;
    if (!trajectory_read(trajectory, excerpt.end - 1, &last, error))
        return false;
    if (trajectory->file->kind == KIND_BED) {
        summary_number(out, "lx", trajectory->packing.lx);
        summary_number(out, "ly", trajectory->packing.ly);
    } else {
        parameters_print(out, &trajectory->parameters);
        summary_number(out, "step", (double)last.step);
    }
    if (trajectory->planes > 0) {
        summary_number(out, "end_step", (double)trajectory->end_step);
        summary_number(out, "samples", (double)trajectory->sample_count);
        summary_number(out, "mean_density", last.mean_density);
        summary_number(out, "removed_density", last.removed_density);
        summary_number(out, "lid_fx", last.lid_force.x);
        summary_number(out, "floor_fx", last.floor_force.x);
    }
    survey_print(out, &trajectory->packing);
    summary_text(out, "tables", tables_of(trajectory));
    return true;
}

static void print_snapshot(FILE *out, const Trajectory *trajectory, const SimulationSample *sample)
{
    const Packing *packing = &trajectory->packing;
    const double lz = fmax(trajectory->parameters.setup.model.lz, ceil(packing_top(packing)));
    fprintf(out, "ITEM: TIMESTEP\n%lld\nITEM: NUMBER OF ATOMS\n%zu\n", (long long)sample->step,
            sample->grain_count);
    fprintf(out, "ITEM: BOX BOUNDS pp pp ff\n0 %.0f\n0 %.0f\n0 %.0f\n", packing->lx, packing->ly,
            lz);
    fputs("ITEM: ATOMS id type x y z radius vx vy vz omegax omegay omegaz fx fy fz ix iy iz\n",
          out);
    for (const Grain *g = sample->grains; g < sample->grains + sample->grain_count; g++) {
        const double ix = floor(g->position.x / packing->lx),
                     iy = floor(g->position.y / packing->ly);
        const double row[] = {g->id + 1,
                              g->fixed + 1,
                              g->position.x - ix * packing->lx,
                              g->position.y - iy * packing->ly,
                              g->position.z,
                              g->diameter / 2,
                              g->velocity.x,
                              g->velocity.y,
                              g->velocity.z,
                              g->spin.x,
                              g->spin.y,
                              g->spin.z,
                              g->fluid_force.x,
                              g->fluid_force.y,
                              g->fluid_force.z,
                              ix,
                              iy,
                              0};
        print_row(out, row, LENGTH(row), ' ');
    }
}

bool export_lammps(FILE *out, Excerpt excerpt, Error *error)
{
    return print_samples(out, excerpt, "", print_snapshot, error);
}
