/* A case: options for any of the tools, built up in layers of which the later win. */
#ifndef SHEARBED_OPTIONS_CASE_H
#define SHEARBED_OPTIONS_CASE_H

#include "base/memory.h"
#include "options/option.h"

typedef struct {
    const Tool *tool; /* NULL in the section [physics] */
    const Option *option;
    char *text;
    OptionValue value;
    bool typed; /* on this command line */
} CaseEntry;

typedef LIST(CaseEntry) Case;

/* Adds to one layer, where two options of a group contradict each other. */
bool case_set(Case *layer, const Tool *tool, const Option *option, const char *text, bool typed,
              Error *error);

/* Lays the upper over the lower. */
void case_merge(Case *lower, const Case *upper);

/* Reads a case as a layer. */
bool case_parse(const char *text, Case *layer, Error *error);

/* Lays a shipped case or a file, on top of any case that it names, over `lower`. */
bool case_load(const char *name_or_path, Case *lower, Error *error);

/* The entry in force for a tool: that of this option, or of another in its group. May be NULL. */
const CaseEntry *case_find(const Case *entries, const Tool *tool, const Option *option);

/* What is inherited, as a case file. The caller frees it. */
char *case_text(const Case *entries);

/* What a bed that is made from another file's grains inherits of that file's case: nothing of how
 * they were poured, and the rest for a grid that is `scale` times as fine. The caller frees it. */
char *case_for_copy(const char *text, double scale, Error *error);

/* A checksum of the options that say what bed this is: those of the pour but for the seed, and the
 * friction. And that seed. Both are NaN for a packing that was not poured. */
void case_recipe(const char *text, double *recipe, double *seed);

/* The mean diameter in m; NaN unless this is a laboratory case. */
double case_si_diameter(const Case *entries);

void case_free(Case *entries);

#endif
