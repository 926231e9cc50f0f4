/* The options of every tool that reads a user's table, as entries for its catalogue. */
#ifndef SHEARBED_OPTIONS_CATALOGUE_TABLE_H
#define SHEARBED_OPTIONS_CATALOGUE_TABLE_H

/* clang-format off */
#define TABLE_OPTIONS \
    {"table-lines", OPTION_TEXT, "N,N-M,N-", "read only these lines of any table", .local = true}, \
    {"table-repeat", OPTION_TEXT, "COLUMN", "the columns from this one on repeat along each row", \
     .local = true}, \
    {"decimal-mark", OPTION_CHOICE, "auto|point|comma", "of any table, if numbers like 1,500 leave it open", \
     "auto", .local = true}
/* clang-format on */

#endif
