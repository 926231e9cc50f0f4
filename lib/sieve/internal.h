/* The stages from a table to size classes. */
#ifndef SHEARBED_SIEVE_INTERNAL_H
#define SHEARBED_SIEVE_INTERNAL_H

#include "sieve/sieve.h"
#include "table/label.h"

#include <math.h>

/* words.c: what a heading says. */

bool sieve_knows(const Heading *heading);

/* How surely a column holds the sizes. Between two ranks lie the middles of classes, which tell
 * less than their edges. */
enum {
    SIZES_BY_NO = 1,      /* "No.", which may as well count the rows */
    SIZES_BY_NUMBER = 2,  /* "Sieve No." */
    SIZES_BY_HINT = 4,    /* "Sieve" or "Lower", without a unit */
    SIZES_BY_PHI = 6,     /* "phi" */
    SIZES_BY_NAME = 8,    /* "Diameter" */
    SIZES_IN_PHI = 10,    /* "Size (phi)" */
    SIZES_BY_LENGTH = 12, /* any name with a length for its unit */
    SIZES_IN_LENGTH = 14, /* "Size (mm)" */
};

/* The same for the amounts: "Count", "Mass" or "%", and "Retained" or "Passing". */
enum { AMOUNTS_BY_NUMBER = 1, AMOUNTS_BY_MASS, AMOUNTS_BY_KIND };

/* 0 if nothing says so. */
int sieve_size_rank(const Heading *heading);
int sieve_amount_rank(const Heading *heading);

/* Sieve numbers, weights of empty sieves, ids and the like. */
bool sieve_is_bookkeeping(const Heading *heading);
bool sieve_names_samples(const Heading *heading);
bool sieve_is_cumulative(const Heading *heading);
bool sieve_is_per_cent(const Heading *heading);
bool sieve_is_weighed(const Heading *heading); /* by its unit */

/* The bounds that a specification sets to a curve. */
bool sieve_is_limit(const Heading *heading);

/* The mass of the sieve alone, with its sand, and of the sand alone. */
bool sieve_says_tare(const Heading *heading);
bool sieve_says_gross(const Heading *heading);
bool sieve_says_net(const Heading *heading);

/* SIEVE_DENSITY for values per length, SIEVE_LOG_DENSITY for any other that may be divided by the
 * width of their class, and otherwise SIEVE_AUTO. */
SieveValues sieve_density_named(const Heading *heading);

/* It speaks of masses or shares, and does not only have their unit. */
bool sieve_names_amounts(const Heading *heading);

/* It speaks of shares by something else than mass, or leaves that open. */
bool sieve_basis_is_doubtful(const Heading *heading);

/* Each is ..._AUTO or SCALE_UNSAID if the heading does not tell. */
SieveValues sieve_values_named(const Heading *heading);
SieveBasis sieve_basis_named(const Heading *heading);
ClassEdge sieve_edge_named(const Heading *heading);
SizeUnit sieve_unit_named(const Heading *heading);

/* The cells of one sample, wherever they stand in the table. */

typedef struct {
    const char *size, *amount;
    const char *other_size; /* "" unless the two ends of a class have a column each */
    const char *tare;
    size_t line; /* of the amount */
} SieveCells;

typedef struct {
    const Table *table;
    const SieveChoices *choices;
    LIST(SieveCells) cells;
    const Heading *size, *amount;
    const Heading *tare;   /* NULL unless the table has one to subtract */
    bool lists_edges;      /* one more than there are classes */
    const char *total;     /* the cell in the row of totals, or "" */
    Phrase sizes, amounts; /* where they are */
    Phrase unused;
} Sample;

extern const Heading NO_HEADING;

/* columns.c, rows.c and percentiles.c: a layout each. From the sample's table and choices they fill
 * in the rest. */

bool sample_find_in_column(Sample *sample, Error *error);
bool sample_stands_in_row(const Table *table);
bool sample_find_in_row(Sample *sample, Error *error);
bool percentiles_stand_in_row(const Table *table);
bool percentiles_find_in_row(Sample *sample, Error *error);

/* Fails if the sizes of this column go on along the rows. */
bool sample_check_unfolded(const Table *table, int size, Error *error);

/* The row that the user chose among those from `from`, or else the first. */
bool sample_choose_row(const Sample *sample, size_t from, size_t *row, Error *error);

/* "d10", "D50 (mm)", "Dv(90)", "d (0.1)" or "phi16". */
bool percentile_parse(const char *text, double *per_cent);

/* The column whose cells name percentiles, or NO_COLUMN. */
int percentiles_column(const Table *table);
bool percentiles_start_lines(const char *text);

/* ags.c */

bool ags_recognise(const char *text);

/* A long table with the same line numbers. The caller frees it. */
char *ags_as_table(const char *text, Error *error);

/* scale.c: how the plain numbers among the sizes are meant. */

typedef struct {
    SizeUnit unit;
    bool radii;
} Scale;

bool scale_find(const Sample *sample, Scale *scale, Error *error);

/* That of a label, whose own unit comes before the column's. */
Scale scale_of_label(const Label *label, Scale column);

/* A diameter; NaN for what is no size. */
double scale_to_mm(double value, Scale scale);

/* "in mm" */
Phrase scale_name(const Sample *sample, Scale scale);

/* sizes.c: the cells as numbers. */

typedef struct {
    double size, upper; /* in mm; the pan has size 0, and only LABEL_BETWEEN an upper end */
    double amount;      /* NaN if the cell is empty */
    size_t line;
    LabelRelation relation;
} Sieve;

typedef struct {
    Sieve items[SIZES_MOST_CLASSES]; /* from fine to coarse */
    size_t count;
    Phrase unit;    /* "in mm" */
    bool has_signs; /* of per cent, in its cells; the whole is then 1 */
} Stack;

bool stack_read(const Sample *sample, Stack *stack, Error *error);

/* True for about 1 or 100. */
static inline bool sieve_is_whole(double value)
{
    return fabs(value - 1) < 0.011 || fabs(value - 100) < 1.1;
}

/* Ends a message about a table that may be no curve at all. */
#define IF_GRAINS "if each row is one grain, give --sieve-values grains"

/* tare.c */

typedef struct {
    int gross, tare, net; /* columns; the net may be NO_COLUMN */
} Weighing;

/* True if the column holds the masses of the empty sieves, or of the full ones. */
bool tare_find(const Table *table, int sizes, int column, Weighing *weighing);
bool tare_lies_under(const Table *table, int tare, int gross);

/* What the text of --sieve-tare, which may be NULL, stands for. */
bool tare_is_mass(const char *choice);
bool tare_is_in_table(const char *choice);

bool tare_subtract(const Sample *sample, const SieveCells *cells, double *amount, Error *error);

/* Warns if the values or their heading hint at a tare, and fails if both do. */
bool tare_check_absent(const Sample *sample, const Stack *stack, Error *error);

/* grains.c */

bool grains_read(const Sample *sample, SizeClasses *masses, Error *error);

/* classes.c: the amount in each class. A class without an end is as wide, in ln d, as its
 * neighbour. */

typedef struct {
    SizeClasses classes;           /* from fine to coarse; none is empty */
    double open_fine, open_coarse; /* the amounts in classes whose outer end is a guess */
} Grading;

bool grading_of_shares(const Stack *stack, SieveValues values, ClassEdge edge, Grading *grading,
                       Error *error);

/* True if all classes are about as wide in ln d. */
bool stack_is_even(const Stack *stack);

/* `whole` is the amount of the whole sample. */
bool grading_of_curve(const Stack *stack, SieveValues values, double whole, Grading *grading,
                      Error *error);

/* values.c */

bool sieve_is_curve(SieveValues values);

/* Makes the classes. `settled` starts as the choices, and gets the values and the edge that they
 * leave open. */
bool stack_grade(const Sample *sample, Stack *stack, SieveChoices *settled, Grading *grading,
                 Error *error);

#endif
