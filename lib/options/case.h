/* A case: options for any of the tools, built up in layers of which the later win. */
#ifndef SHEARBED_OPTIONS_CASE_H
#define SHEARBED_OPTIONS_CASE_H

#include "base/memory.h"
#include "base/provenance.h"
#include "options/option.h"

/* Where an entry came from. A case file lies one above the case that it changes. */
enum { LAYER_INHERITED, LAYER_FIRST_FILE, LAYER_TYPED = LAYER_FIRST_FILE + 8 };

typedef struct {
    const Tool *tool; /* NULL in the section [physics] */
    const Option *option;
    char *text;
    OptionValue value;
    int layer;
} CaseEntry;

typedef LIST(CaseEntry) Case;

/* Adds to one layer. In a section of it, two options of a group contradict each other. */
bool case_set(Case *layer, const Tool *tool, const Option *option, const char *text, bool typed,
              Error *error);

/* Lays the upper over the lower. */
void case_merge(Case *lower, const Case *upper);

/* Removes the entries that `matches` picks. */
void case_remove(Case *entries, bool (*matches)(const CaseEntry *entry, const void *context),
                 const void *context);

/* Reads a case as a layer. */
bool case_parse(const char *text, Case *layer, Error *error);

/* Lays a shipped case or a file, on top of any case that it names, over `lower`. */
bool case_load(const char *name_or_path, Case *lower, Error *error);

/* The entry in force for a tool: that of this option, or of another in its group. May be NULL. */
const CaseEntry *case_find(const Case *entries, const Tool *tool, const Option *option);

/* What is inherited, as a case file. The caller frees it. */
char *case_text(const Case *entries);

/* The same, of the options that `belongs` picks. */
char *case_text_of(const Case *entries, bool (*belongs)(const Option *option));

/* Whether the entry says how the grains were poured. */
bool case_is_of_pour(const CaseEntry *entry);

/* Converts what is in lattice units for a grid that is `scale` times as fine. */
void case_refine(Case *entries, double scale);

/* A checksum of the options that say what bed this is: those of the pour but for the seed, and the
 * frictions and the slope. And that seed. Both are NaN for a packing that was not poured. */
void case_recipe(const char *text, double *recipe, double *seed);

/* A checksum of the grains' sizes and of their contacts but for the friction, whatever box they are
 * in and however they are sheared. And the seed of their packing. */
void case_sand(const char *text, double *sand, double *seed);

/* Before format 4 a case held neither a sieve curve nor the mean that scaled a mixture. */
bool case_may_lack_sizes(const Provenance *provenance, int format);

/* How the option `origin` begins, before the number of the packing that a bed was made from. */
#define ORIGIN_POURED "poured:"
#define ORIGIN_IMPORTED "imported:"

/* In the option `layers`, each layer ends with this and its seed. */
#define LAYER_SEED "seed="

/* A checksum of the layers that were poured onto the bed, but for their seeds; 0 if there are none.
 */
double case_layers(const char *text);

/* A whole number under 2^48 that a packing shares with all its copies, however they were tiled,
 * scaled or sheared. NaN for a copy that was made before format 4. */
double case_packing(const char *text);

/* The mean diameter in m; NaN unless this is a laboratory case. */
double case_si_diameter(const Case *entries);

/* Of grains that have no density of their own, as that tool takes it from the case. */
double case_density_ratio(const Case *entries, const Tool *tool);

void case_free(Case *entries);

#endif
