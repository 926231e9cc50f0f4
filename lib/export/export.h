/* Shearbed's files as text: summaries, tables, and the formats of other programs. */
#ifndef SHEARBED_EXPORT_EXPORT_H
#define SHEARBED_EXPORT_EXPORT_H

#include "analysis/profiles.h"
#include "export/columns.h"
#include "store/trajectory.h"

/* Samples from `first` up to `end`. */
typedef struct {
    Trajectory *trajectory;
    size_t first, end;
    const Scales *si; /* for tables in SI; otherwise NULL */
} Excerpt;

static inline Columns excerpt_columns(FILE *out, Excerpt excerpt)
{
    return (Columns){out, excerpt.si, .names_units = excerpt.si != NULL};
}

/* Each export has an order of its own for the fields that grains had up to format 3. Later ones
 * follow at its end, so that no column moves. */
static inline bool is_later_field(const GrainField *field)
{
    return field->since > 3 && field->kept != KEPT_TO_RESUME;
}

/* Gives the grains that have no density of their own that of the file's run or case. */
void export_fill_densities(Trajectory *trajectory);

bool export_trajectory_summary(FILE *out, Excerpt excerpt, Error *error);
bool export_trajectory_table(FILE *out, Excerpt excerpt, const char *name, Error *error);

/* A dump with a snapshot for each sample, wrapped into the box. */
bool export_lammps(FILE *out, Excerpt excerpt, Error *error);

typedef enum { CONTACTS_TABLE, CONTACTS_VTK, CONTACTS_BONDS } ContactFormat;

/* Of a checkpoint or a field file. */
bool export_contacts(FILE *out, Excerpt excerpt, ContactFormat format, Error *error);

/* A series in time that points into the file at `path` and its field files, by names relative to
 * the folder of `output`. */
bool export_xdmf(FILE *out, Excerpt excerpt, const char *path, const char *output, Error *error);

void export_profiles_summary(FILE *out, const Profiles *profiles);

/* `step` picks one sample of the tables over time; NaN all. Only profiles in SI can name their
 * units in the header. */
bool export_profiles_table(FILE *out, const Profiles *profiles, const char *name, double step,
                           bool names_units, Error *error);

/* For --help: what runs and profiles hold. */
void export_describe_samples(FILE *out);
void export_describe_profiles(FILE *out);

#endif
