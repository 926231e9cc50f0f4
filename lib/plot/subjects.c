#include "plot/subjects.h"

#include "experiment/kinds.h"
#include "measurements/measurements.h"
#include "store/dataset.h"
#include "store/parameters_file.h"
#include "table/source.h"
#include "text/text.h"

#include <string.h>
#include <unistd.h>

int subject_column(const Subject *subject, const char *name)
{
    Heading wanted = heading_parse(name);
    int column = table_width(&subject->table) - 1;
    while (column != NO_COLUMN &&
           strcmp(table_heading(&subject->table, column)->name, wanted.name) != 0)
        column--;
    heading_free(&wanted);
    return column;
}

static bool has_column(const Subject *subject, const char *name)
{
    return subject_column(subject, name) != NO_COLUMN;
}

/* Only our own profiles are drawn over z: another table's heights could be in any unit. */
static Offers offers_of_table(const Subject *subject)
{
    if (has_column(subject, "z") && has_column(subject, "phi") &&
        (has_column(subject, "above_cut") || has_column(subject, "shear_rate_error")))
        return OFFERS_PACKING | OFFERS_FLOW | OFFERS_POINTS;
    return OFFERS_POINTS | (measurements_are_fits(&subject->table) ? OFFERS_LAW : 0);
}

static bool is_of_rheometer(StoreFile *file)
{
    if (!data_exists(file, "parameters"))
        return false;
    const RunParameters parameters = parameters_read(file);
    return experiment_kind(&parameters.setup.experiment)->is_rheometer;
}

static Offers offers_of_file(StoreFile *file, Traits traits)
{
    const Kind kind = file->kind;
    if (kind == KIND_FIT)
        return OFFERS_POINTS | OFFERS_LAW;
    if (!(kind & (KIND_BED | KIND_RUN | KIND_PROFILES)) || ((HAS_GRAINS | HAS_WINDOW) & ~traits))
        return 0;
    if (is_of_rheometer(file))
        return OFFERS_PACKING | OFFERS_POINTS;
    if (!(traits & HAS_T_REF))
        return OFFERS_PACKING;
    return OFFERS_PACKING | OFFERS_HEIGHT |
           (traits & HAS_RHEOLOGY ? OFFERS_FLOW | (traits & HAS_WEIGHT ? OFFERS_POINTS : 0) : 0);
}

static bool read_table(const Settings *settings, int descriptor, Subject *subject, Error *error)
{
    char *text = text_read(descriptor, error);
    close(descriptor);
    const TableSource source = table_source(settings, text, subject->name);
    const bool ok = text && measurements_parse(&source, &subject->table, error);
    free(text);
    subject->offers = ok ? offers_of_table(subject) : 0;
    return ok || FAIL_IN(error, "%s: is not a shearbed file, nor a table", subject->name);
}

static bool open_subject(Settings *settings, const char *path, Subject *subject, Error *error)
{
    *subject = (Subject){.name = input_name(path)};
    const int descriptor = input_open(path, error);
    if (descriptor < 0)
        return false;
    if (!input_is_hdf5(descriptor) && pread(descriptor, &(char){0}, 1, 0) == 1)
        return read_table(settings, descriptor, subject, error);
    StoreFile *file = subject->file = store_adopt(descriptor, path, KINDS_ALL, error);
    if (!file || !settings_inherit(settings, &file->provenance, error) ||
        !traits_find(file, &subject->traits, error))
        return false;
    subject->offers = offers_of_file(file, subject->traits);
    return true;
}

/* The shortest that tells them apart: the name without its extension, with it, or the path. */
static void label_by_names(Subjects *subjects)
{
    enum { STEM, NAME, PATH };
    bool clash = true;
    for (int form = STEM; clash && form <= PATH; form++) {
        clash = false;
        for (Subject *s = subjects->items; s < subjects->items + subjects->count; s++) {
            free(s->label);
            s->label = memory_text("%s", form == PATH ? s->name : path_name(s->name));
            char *dot = strrchr(s->label, '.');
            if (form == STEM && dot && dot > s->label && !strchr("0123456789", dot[1]))
                *dot = '\0';
            for (const Subject *earlier = subjects->items; earlier < s; earlier++)
                clash |= strcmp(earlier->label, s->label) == 0;
        }
    }
}

static bool label_as_asked(Subjects *subjects, const char *list, Error *error)
{
    char *copy = memory_text("%s", list), *rest = copy;
    size_t count = 0;
    for (char *label; (label = strsep(&rest, ",")); count++)
        if (count < subjects->count)
            subjects->items[count].label = memory_text("%s", text_trim(label));
    free(copy);
    return count == subjects->count ||
           FAIL_USAGE(error, "--labels needs one for each file, so %zu and not %zu",
                      subjects->count, count);
}

bool subjects_open(Settings *settings, Subjects *subjects, Error *error)
{
    *subjects = (Subjects){0};
    for (size_t i = 0; i == 0 || i < settings->operands.count; i++)
        if (!open_subject(settings, i == 0 ? settings_input(settings) : settings->operands.items[i],
                          LIST_APPEND(*subjects), error))
            return false;
    if (settings_given(settings, "labels"))
        return label_as_asked(subjects, settings_text(settings, "labels"), error);
    label_by_names(subjects);
    return true;
}

void subjects_free(Subjects *subjects)
{
    for (Subject *s = subjects->items; s < subjects->items + subjects->count; s++) {
        free(s->label);
        store_close(s->file);
        table_free(&s->table);
    }
    free(subjects->items);
}
