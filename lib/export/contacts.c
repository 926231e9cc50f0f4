/* The contacts and their forces, for force chains. */
#include "base/number.h"
#include "base/print.h"
#include "export/export.h"
#include "grains/neighbours.h"
#include "store/contacts_file.h"

/* A contact as a line from centre to centre, or from the wall. */
typedef struct {
    Vec3 from, to; /* `to` is in the box, and `from` its nearest image */
    double normal, tangential, overlap;
} Chain;

static Chain chain_of(const Trajectory *trajectory, const Interaction *contact)
{
    const Packing *packing = &trajectory->packing;
    const Grain *second = &packing->grains[contact->second];
    const Vec3 p = second->position;
    Vec3 apart = {0, 0,
                  contact->first == LID_ID ? p.z - trajectory->parameters.setup.model.lz : p.z};
    double touch = second->diameter / 2;
    if (contact->first >= 0) {
        const Grain *first = &packing->grains[contact->first];
        apart = nearest_image(vec3_sub(p, first->position), packing->lx, packing->ly);
        touch += first->diameter / 2;
    }
    const Vec3 to = {p.x - packing->lx * floor(p.x / packing->lx),
                     p.y - packing->ly * floor(p.y / packing->ly), p.z};
    const Vec3 e = vec3_scale(1 / vec3_norm(apart), apart);
    return (Chain){vec3_sub(to, apart), to, vec3_dot(contact->on_second, e),
                   vec3_norm(vec3_reject(contact->on_second, e)), touch - vec3_norm(apart)};
}

static void print_table(Columns columns, const Trajectory *trajectory, const Contacts *contacts)
{
    columns_add(&columns, "first second", UNIT_ONE);
    columns_add(&columns, "x1 y1 z1 x2 y2 z2", UNIT_DISTANCE);
    columns_add(&columns, "fx fy fz normal tangential", UNIT_FORCE);
    columns_add(&columns, "overlap", UNIT_DISTANCE);
    columns_add(&columns, "sliding", UNIT_ONE);
    columns_end_header(&columns);
    for (size_t k = 0; k < contacts->count; k++) {
        const Interaction *c = &contacts->items[k];
        const Chain chain = chain_of(trajectory, c);
        COLUMNS_PUT(&columns, c->first, c->second, chain.from.x, chain.from.y, chain.from.z,
                    chain.to.x, chain.to.y, chain.to.z, c->on_second.x, c->on_second.y,
                    c->on_second.z, chain.normal, chain.tangential, chain.overlap,
                    c->kind == PAIR_SLIDES);
    }
    columns_free(&columns);
}

static void print_vtk_forces(FILE *out, const Trajectory *trajectory, const Contacts *contacts,
                             const char *section, size_t per_contact)
{
    static const char *const NAMES[] = {"normal", "tangential", "sliding"};
    const size_t count = per_contact * contacts->count;
    fprintf(out, "%s %zu\nFIELD contacts %zu\n", section, count, LENGTH(NAMES));
    for (size_t field = 0; field < LENGTH(NAMES); field++) {
        fprintf(out, "%s 1 %zu double\n", NAMES[field], count);
        for (size_t k = 0; k < count; k++) {
            const Interaction *contact = &contacts->items[k / per_contact];
            const Chain chain = chain_of(trajectory, contact);
            const double values[] = {chain.normal, chain.tangential, contact->kind == PAIR_SLIDES};
            fprintf(out, "%s\n", number_exact(values[field]).text);
        }
    }
}

/* VTK's legacy format, with a line for each contact. */
static void print_vtk(FILE *out, const Trajectory *trajectory, const Contacts *contacts)
{
    const size_t count = contacts->count;
    fprintf(out,
            "# vtk DataFile Version 3.0\nshearbed contacts\nASCII\nDATASET POLYDATA\nPOINTS %zu "
            "double\n",
            2 * count);
    for (size_t k = 0; k < count; k++) {
        const Chain c = chain_of(trajectory, &contacts->items[k]);
        print_row(out, (const double[]){c.from.x, c.from.y, c.from.z, c.to.x, c.to.y, c.to.z}, 6,
                  ' ');
    }
    fprintf(out, "LINES %zu %zu\n", count, 3 * count);
    for (size_t k = 0; k < count; k++)
        fprintf(out, "2 %zu %zu\n", 2 * k, 2 * k + 1);
    /* The filter Tube takes its radius from the points alone. */
    print_vtk_forces(out, trajectory, contacts, "CELL_DATA", 1);
    print_vtk_forces(out, trajectory, contacts, "POINT_DATA", 2);
}

/* A `dump local` of LAMMPS, with the ids of export_lammps(). It has no place for the walls. */
static void print_bonds(FILE *out, const Trajectory *trajectory, const SimulationSample *sample,
                        const Contacts *contacts)
{
    const GrainModel *model = &trajectory->parameters.setup.model;
    size_t between_grains = 0;
    for (size_t k = 0; k < contacts->count; k++)
        between_grains += contacts->items[k].first >= 0;
    fprintf(out, "ITEM: TIMESTEP\n%lld\nITEM: NUMBER OF ENTRIES\n%zu\n", (long long)sample->step,
            between_grains);
    fprintf(out, "ITEM: BOX BOUNDS pp pp ff\n0 %.0f\n0 %.0f\n0 %.0f\n", model->lx, model->ly,
            model->lz);
    fputs("ITEM: ENTRIES batom1 batom2 normal tangential sliding\n", out);
    for (size_t k = 0; k < contacts->count; k++) {
        const Interaction *contact = &contacts->items[k];
        const Chain chain = chain_of(trajectory, contact);
        const double row[] = {contact->first + 1, contact->second + 1, chain.normal,
                              chain.tangential, contact->kind == PAIR_SLIDES};
        if (contact->first >= 0)
            print_row(out, row, LENGTH(row), ' ');
    }
}

bool export_contacts(FILE *out, Excerpt excerpt, ContactFormat format, Error *error)
{
    Trajectory *trajectory = excerpt.trajectory;
    SimulationSample sample;
    Contacts contacts;
    const bool ok = contacts_read(trajectory->file, trajectory->packing.count, &contacts, error) &&
                    trajectory_read(trajectory, 0, &sample, error);
    if (ok && format == CONTACTS_TABLE)
        print_table(excerpt_columns(out, excerpt), trajectory, &contacts);
    else if (ok && format == CONTACTS_VTK)
        print_vtk(out, trajectory, &contacts);
    else if (ok)
        print_bonds(out, trajectory, &sample, &contacts);
    free(contacts.items);
    return ok;
}
