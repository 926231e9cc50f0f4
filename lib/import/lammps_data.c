/* The data files of LAMMPS and LIGGGHTS. */
#include "import/lammps.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

#define STYLES_WITHOUT_DIAMETER                                                                    \
    "amoeba|angle|atomic|body|bond|charge|dielectric|dipole|dpd|edpd|electron|ellipsoid|full|"     \
    "hybrid|line|mdpd|molecular|oxdna|peri|rheo|smd|sph|spin|superquadric|tdpd|template|tri|"      \
    "wavepacket"

static bool read_header_line(LammpsReader *reader, Error *error)
{
    const int bounds = text_choice("xlo|ylo|zlo", lammps_word(reader, 2));
    const int edge = text_choice("avec|bvec|cvec", lammps_word(reader, 3));
    if (reader->words.count == 2 && lammps_word_is(reader, 1, "atoms") &&
        cell_is_number(lammps_word(reader, 0)))
        return lammps_number(reader, 0, &reader->count, error);
    if (reader->line == 1)
        return true;
    if (bounds >= 0)
        return lammps_read_bounds(reader, bounds, error);
    if (edge >= 0)
        return lammps_read_edge(reader, edge, error);
    for (size_t k = 0; k < 3; k++)
        if ((lammps_word_is(reader, 3, "xy") &&
             !lammps_check_tilt(reader, k, reader->import->sides[X], error)) ||
            (lammps_word_is(reader, 3, "abc") && !lammps_number(reader, k, &reader->low[k], error)))
            return false;
    return true;
}

/* The values in the first line of atoms, without taking it. */
static size_t values_ahead(const LammpsReader *reader)
{
    const char *rest = reader->rest ? reader->rest + strspn(reader->rest, " \t\n") : "";
    char *line = memory_text("%.*s", (int)strcspn(rest, "#\n"), rest);
    Names words = cells_split(line, ' ');
    const size_t count = words.count;
    names_free(&words);
    free(line);
    return count;
}

/* The remark after "Atoms" may name the style, or say anything else. Only a style without diameters
 * has a section of masses. */
static bool name_columns(LammpsReader *reader, bool has_masses, Error *error)
{
    char *remark = memory_text("%s", reader->remark ? text_trim(reader->remark) : ""),
         *rest = remark;
    const bool bonded = strncmp(remark, "bpm/sphere", strlen("bpm/sphere")) == 0;
    const bool hybrid = strncmp(remark, "hybrid sphere", strlen("hybrid sphere")) == 0;
    const char *style = strsep(&rest, " \t/");
    const bool sphere = text_choice("sphere|granular", style) >= 0;
    const bool other = !bonded && !hybrid && !sphere &&
                       (has_masses || text_choice(STYLES_WITHOUT_DIAMETER, style) >= 0);
    const bool ok = !other || reader->import->choices->columns ||
                    FAIL(error,
                         "line %zu: the atom style is %s%s, not sphere: if its atoms have a size, "
                         "name x, y, z and d with --columns",
                         reader->line, *style ? style : "one with a section Masses",
                         *style && has_masses ? ", with a section Masses" : "");
    free(remark);
    Names names = cells_split(other    ? "id"
                              : bonded ? "id molecule type diameter density x y z"
                              : hybrid ? "id type x y z diameter density"
                                       : "id type diameter density x y z",
                              ' ');
    for (const size_t width = other || hybrid ? values_ahead(reader) : 0; names.count < width;)
        *LIST_APPEND(names) = memory_text("%s", "");
    lammps_set_headings(reader, &names, 0);
    names_free(&names);
    reader->image_flags = true;
    return ok && import_name_columns(reader->import, error);
}

static bool read_data(LammpsReader *reader, Error *error)
{
    const bool has_masses = strstr(reader->rest, "\nMasses") != NULL;
    do {
        if (!lammps_next_line(reader))
            return FAIL(error, "has no section Atoms");
        if (!read_header_line(reader, error))
            return false;
    } while (reader->line == 1 || !lammps_word_is(reader, 0, "Atoms"));
    return name_columns(reader, has_masses, error) && lammps_read_atoms(reader, error) &&
           (!lammps_next_line(reader) || !cell_is_number(lammps_word(reader, 0)) ||
            lammps_fail_on_surplus(reader, error));
}

/* Its first line is a title, which may say anything. */
static bool recognise(const char *text)
{
    const char *body = strchr(text, '\n');
    return body && strcasestr(text, "atoms") && !lammps_has_items(body) &&
           (strstr(body, "xlo") || strstr(body, "avec ") || strstr(body, "avec\n") ||
            strstr(body, "atom types"));
}

static bool parse(const TableSource *source, Import *import, Error *error)
{
    return lammps_parse(source->text, read_data, import, error);
}

const PackingFormat LAMMPS_DATA = {recognise, parse};
