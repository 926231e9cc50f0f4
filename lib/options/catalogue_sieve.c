/* The options of every tool that reads a sieve curve. Each tool has its own --sieve, which replaces
 * its other sources of sizes. */
#include "options/catalogue_table.h"
#include "options/option.h"

/* clang-format off */
const Option SIEVE_OPTIONS[] = {
    {"sieve-sizes", OPTION_TEXT, "COLUMN", "the column of sizes, by name or number", .local = true},
    {"sieve-column", OPTION_TEXT, "COLUMN", "the column of values, by name or number", .local = true},
    {"sieve-sample", OPTION_TEXT, "NAME", "which of several samples to take", .local = true},
    {"sieve-unit", OPTION_CHOICE, "auto|mm|um|cm|m|in|phi|astm", "of the sizes, if the header has none",
     "auto", .local = true},
    {"sieve-values", OPTION_CHOICE, "auto|retained|passing|coarser|density|log-density|percentiles|grains",
     "what the table holds", "auto", .local = true},
    {"sieve-tare", OPTION_TEXT, "COLUMN|MASS|none", "the empty sieves, to subtract from the values", .local = true},
    {"sieve-total", OPTION_NUMBER, "X", "the whole sample, in the unit of the values",
     .bounds = POSITIVE, .local = true},
    {"sieve-by", OPTION_CHOICE, "auto|mass|number", "whether the values weigh or count grains",
     "auto", .local = true},
    {"sieve-edge", OPTION_CHOICE, "auto|lower|upper|middle", "where in its class a listed size lies",
     "auto", .local = true},
    TABLE_OPTIONS,
    {0},
};
/* clang-format on */
