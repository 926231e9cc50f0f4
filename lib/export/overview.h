/* Many files at a glance: their summaries side by side, as the rows of one table. */
#ifndef SHEARBED_EXPORT_OVERVIEW_H
#define SHEARBED_EXPORT_OVERVIEW_H

#include "rheology/fit_set.h"

#include <stdio.h>

/* The columns stand in this order, whatever the order of the files. */
typedef enum { ABOUT_FILE, ABOUT_PHYSICS, ABOUT_RESULTS, ABOUT_ORIGIN, TOPIC_COUNT } Topic;

typedef struct {
    char *name, *text;
    Topic topic;
    bool is_echo; /* it only repeats another cell of its row */
} OverviewCell;

typedef LIST(OverviewCell) OverviewRow;
typedef LIST(OverviewRow) Overview;

/* Adds a row, or one for each bed of a fit. A file that cannot be read gets one too. */
bool overview_add_file(Overview *overview, const char *path, Error *error);

/* The physics and the results of one bed of a fit. */
void overview_describe_fit(OverviewRow *row, const BedFit *bed);

/* "nan" if the row has no such cell. */
const char *overview_text(const OverviewRow *row, const char *name);

/* Names that the overview owns. */
typedef LIST(const char *) OverviewColumns;

/* Appends those that match a list of shell patterns, such as "file,mu_*"; all for NULL. After a
 * pattern without a match it goes on, and then fails. */
bool overview_choose(const Overview *overview, const char *patterns, OverviewColumns *columns,
                     Error *error);

/* Drops those in which the files agree, unless they agree on a reason for doubt. */
void overview_keep_varying(const Overview *overview, OverviewColumns *columns);

void overview_print(FILE *out, const Overview *overview, const OverviewColumns *columns);
void overview_free(Overview *overview);

#endif
