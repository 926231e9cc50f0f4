#include "base/print.h"
#include "export/export.h"
#include "options/case.h"
#include "packing/densities.h"
#include "packing/planes.h"
#include "store/contacts_file.h"

#include <string.h>

typedef void SamplePrinter(Columns *columns, const Trajectory *trajectory,
                           const SimulationSample *sample);
typedef void HeaderPrinter(Columns *columns);

void export_fill_densities(Trajectory *trajectory)
{
    double ratio = trajectory->parameters.setup.model.density_ratio;
    Case entries = {0};
    Error damaged;
    if (trajectory->file->kind == KIND_BED)
        ratio = case_parse(trajectory->file->provenance.case_text, &entries, &damaged)
                    ? case_density_ratio(&entries, &COUETTE)
                    : NAN;
    case_free(&entries);
    packing_fill_densities(&trajectory->packing, ratio);
}

/* The header, if there is one, waits for a sample that can be read. */
static bool print_samples(FILE *out, Excerpt excerpt, HeaderPrinter *header, SamplePrinter *print,
                          Error *error)
{
    Columns columns = excerpt_columns(out, excerpt);
    bool ok = true;
    export_fill_densities(excerpt.trajectory);
    for (size_t index = excerpt.first; ok && index < excerpt.end && !ferror(out); index++) {
        SimulationSample sample;
        ok = trajectory_read(excerpt.trajectory, index, &sample, error);
        if (ok && header && index == excerpt.first) {
            header(&columns);
            columns_end_header(&columns);
        }
        if (ok)
            print(&columns, excerpt.trajectory, &sample);
    }
    columns_free(&columns);
    return ok;
}

/* In SI the last column of a table over samples is the time. */
static void name_time(Columns *columns)
{
    if (columns->scales)
        columns_add(columns, "t", UNIT_TIME);
}

static void put_time(Columns *columns, const SimulationSample *sample)
{
    if (columns->scales)
        COLUMNS_PUT(columns, (double)sample->step);
}

/* Separated by blanks. The caller frees them. */
static char *columns_of(const char *column, bool vector)
{
    return vector ? memory_text("%sx %sy %sz", column, column, column) : memory_text("%s", column);
}

static void name_field(Columns *columns, const GrainField *field)
{
    char *names = columns_of(field->column, field->type == FIELD_VECTOR);
    columns_add(columns, names, field->unit);
    free(names);
}

static void put_field(Columns *columns, const Grain *grain, const GrainField *field)
{
    double values[3];
    grain_get(grain, field, values);
    columns_put(columns, values, grain_field_length(field));
}

static const GrainFieldIndex FIRST_COLUMNS[] = {GRAIN_id,       GRAIN_position, GRAIN_diameter,
                                                GRAIN_velocity, GRAIN_spin,     GRAIN_fluid_force,
                                                GRAIN_group};

static void name_grains(Columns *columns)
{
    columns_add(columns, "step", UNIT_ONE);
    for (size_t k = 0; k < LENGTH(FIRST_COLUMNS); k++)
        name_field(columns, &GRAIN_FIELDS[FIRST_COLUMNS[k]]);
    name_time(columns);
    FOR_GRAIN_FIELDS (field)
        if (is_later_field(field))
            name_field(columns, field);
}

static void print_grains(Columns *columns, const Trajectory *trajectory,
                         const SimulationSample *sample)
{
    (void)trajectory;
    for (const Grain *g = sample->grains; g < sample->grains + sample->grain_count; g++) {
        COLUMNS_PUT(columns, (double)sample->step);
        for (size_t k = 0; k < LENGTH(FIRST_COLUMNS); k++)
            put_field(columns, g, &GRAIN_FIELDS[FIRST_COLUMNS[k]]);
        put_time(columns, sample);
        FOR_GRAIN_FIELDS (field)
            if (is_later_field(field))
                put_field(columns, g, field);
    }
}

static void name_sampled(Columns *columns, bool by_plane)
{
    columns_add(columns, "step", UNIT_ONE);
    columns_add(columns, by_plane ? "z" : "time", by_plane ? UNIT_DISTANCE : "t_ref");
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
        char *names = columns_of(q->column, q->shape == SHAPE_VECTOR);
        if (sampled_by_plane(q) == by_plane)
            columns_add(columns, names, q->unit);
        free(names);
    }
    name_time(columns);
}

static void name_fluid(Columns *columns)
{
    name_sampled(columns, true);
}

static void print_fluid(Columns *columns, const Trajectory *trajectory,
                        const SimulationSample *sample)
{
    for (size_t z = 0; z < trajectory->planes; z++) {
        COLUMNS_PUT(columns, (double)sample->step, (double)z + 0.5);
        for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++)
            if (sampled_by_plane(q))
                COLUMNS_PUT(columns, sampled_values(sample, q)[z]);
        put_time(columns, sample);
    }
}

static void name_totals(Columns *columns)
{
    name_sampled(columns, false);
}

static void print_totals(Columns *columns, const Trajectory *trajectory,
                         const SimulationSample *sample)
{
    COLUMNS_PUT(columns, (double)sample->step,
                (double)sample->step / parameters_t_ref(&trajectory->parameters));
    for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++)
        if (!sampled_by_plane(q))
            columns_put(columns, sampled_values(sample, q), sampled_length(q, 0));
    put_time(columns, sample);
}

void export_describe_samples(FILE *out)
{
    for (int by_plane = 1; by_plane >= 0; by_plane--) {
        fprintf(out, "\nColumns of a run's table %s:\n",
                by_plane ? "fluid, after step and z" : "samples, after step and time");
        for (const SampledQuantity *q = SAMPLED; q < SAMPLED + SAMPLED_COUNT; q++) {
            char *columns = columns_of(q->column, q->shape == SHAPE_VECTOR);
            if (sampled_by_plane(q) == by_plane)
                print_quantity(out, columns, q->description, q->unit);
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
        return print_samples(out, excerpt, name_grains, print_grains, error);
    if (strcmp(name, "contacts") == 0)
        return export_contacts(out, excerpt, CONTACTS_TABLE, error);
    if (run && strcmp(name, "fluid") == 0)
        return print_samples(out, excerpt, name_fluid, print_fluid, error);
    if (run && strcmp(name, "samples") == 0)
        return print_samples(out, excerpt, name_totals, print_totals, error);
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
        const Densities own = packing_densities(&trajectory->packing);
        if (own.mean > 0) {
            summary_number(out, "density_ratio", own.mean);
            summary_number(out, "density_deviation", own.deviation);
        }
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

/* LAMMPS counts ids and types from 1, and tells the periodic image by ix, iy and iz. */
static void print_atom(FILE *out, const Grain *grain, const Packing *box)
{
    static const GrainFieldIndex VECTORS[] = {GRAIN_velocity, GRAIN_spin, GRAIN_fluid_force};
    const Vec3 p = grain->position;
    const double ix = floor(p.x / box->lx), iy = floor(p.y / box->ly);
    double row[3 * GRAIN_FIELD_COUNT] = {
        grain->id + 1, grain->group + 1,   p.x - ix * box->lx, p.y - iy * box->ly,
        p.z,           grain->diameter / 2};
    size_t count = 6;
    for (size_t k = 0; k < LENGTH(VECTORS); k++, count += 3)
        grain_get(grain, &GRAIN_FIELDS[VECTORS[k]], row + count);
    row[count++] = ix;
    row[count++] = iy;
    row[count++] = 0;
    FOR_GRAIN_FIELDS (field)
        if (is_later_field(field)) {
            grain_get(grain, field, row + count);
            count += grain_field_length(field);
        }
    print_row(out, row, count, ' ');
}

static void print_snapshot(Columns *columns, const Trajectory *trajectory,
                           const SimulationSample *sample)
{
    FILE *out = columns->out;
    const Packing *packing = &trajectory->packing;
    const double lz = fmax(trajectory->parameters.setup.model.lz, ceil(packing_top(packing)));
    fprintf(out, "ITEM: TIMESTEP\n%lld\nITEM: NUMBER OF ATOMS\n%zu\n", (long long)sample->step,
            sample->grain_count);
    fprintf(out, "ITEM: BOX BOUNDS pp pp ff\n0 %.0f\n0 %.0f\n0 %.0f\n", packing->lx, packing->ly,
            lz);
    fputs("ITEM: ATOMS id type x y z radius vx vy vz omegax omegay omegaz fx fy fz ix iy iz", out);
    FOR_GRAIN_FIELDS (field)
        if (is_later_field(field)) {
            char *names = columns_of(field->column, field->type == FIELD_VECTOR);
            fprintf(out, " %s", names);
            free(names);
        }
    fputc('\n', out);
    for (size_t i = 0; i < sample->grain_count; i++)
        print_atom(out, &sample->grains[i], packing);
}

bool export_lammps(FILE *out, Excerpt excerpt, Error *error)
{
    return print_samples(out, excerpt, NULL, print_snapshot, error);
}
