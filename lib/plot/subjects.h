/* What bedplot is given to draw: our files, and text tables. */
#ifndef SHEARBED_PLOT_SUBJECTS_H
#define SHEARBED_PLOT_SUBJECTS_H

#include "plot/traits.h"
#include "table/table.h"

/* What it can add to a figure of several. */
typedef enum {
    OFFERS_PACKING = 1 << 0, /* phi over z */
    OFFERS_FLOW = 1 << 1,    /* and the other profiles */
    OFFERS_HEIGHT = 1 << 2,  /* over time */
    OFFERS_POINTS = 1 << 3,  /* mu and phi over J, as points or as a curve */
    OFFERS_LAW = 1 << 4,     /* coefficients */
} Offer;

typedef unsigned Offers;

typedef struct {
    const char *name; /* for messages */
    char *label;      /* for a legend */
    StoreFile *file;  /* NULL for a table */
    Table table;
    Traits traits; /* of a file */
    Offers offers;
} Subject;

typedef LIST(Subject) Subjects;

/* Opens the operands. Free the subjects whatever the result. */
bool subjects_open(Settings *settings, Subjects *subjects, Error *error);
void subjects_free(Subjects *subjects);

/* The column of a table that has this name; or NO_COLUMN. */
int subject_column(const Subject *subject, const char *name);

#endif
