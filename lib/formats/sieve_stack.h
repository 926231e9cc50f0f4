/* The stages from a table to size classes. Only the files sieve*.c include this. */
#ifndef SHEARBED_FORMATS_SIEVE_STACK_H
#define SHEARBED_FORMATS_SIEVE_STACK_H

#include "formats/sieve.h"
#include "text/table_label.h"

/* sieve_words.c: what a heading says. */

bool sieve_knows(const Heading *heading);

/* How surely the column holds sizes, or amounts; 0 if nothing says so. */
int sieve_size_rank(const Heading *heading);
int sieve_amount_rank(const Heading *heading);

/* Sieve numbers, weights of empty sieves, ids and the like. */
bool sieve_is_bookkeeping(const Heading *heading);
bool sieve_names_samples(const Heading *heading);
bool sieve_is_cumulative(const Heading *heading);

/* It speaks of masses or shares, and does not only have their unit. */
bool sieve_names_amounts(const Heading *heading);

/* It speaks of shares by something else than mass, or leaves that open. */
bool sieve_basis_is_doubtful(const Heading *heading);

/* Each is ..._AUTO or SCALE_UNSAID if the heading does not tell. */
SieveValues sieve_values_named(const Heading *heading);
SieveBasis sieve_basis_named(const Heading *heading);
ClassEdge sieve_edge_named(const Heading *heading);
LabelScale sieve_scale_named(const Heading *heading, double *metres);

/* sieve_layout.c and sieve_rows.c: the cells of one sample, wherever they stand in the table. */

typedef struct {
    const char *size, *amount;
    const char *other_size; /* "" unless the two ends of a class have a column each */
    size_t line;            /* of the amount */
} SieveCells;

typedef struct {
    const Table *table;
    LIST(SieveCells) cells;
    const Heading *size, *amount;
    const char *total;     /* the cell in the row of totals, or "" */
    Phrase sizes, amounts; /* where they are */
    Phrase unused;
} Sample;

/* Free cells.items whatever the result. */
bool sample_find(const Table *table, const SieveChoices *choices, Sample *sample, Error *error);

/* The same for a table with a row for each sample. */
bool sample_stands_in_row(const Table *table);
bool sample_find_in_row(const Table *table, const SieveChoices *choices, Sample *sample,
                        Error *error);

/* sieve_scale.c: how the plain numbers among the sizes are meant. */

typedef struct {
    double metres; /* in the unit of SCALE_LENGTH */
    LabelScale scale;
    bool radii;
} Scale;

bool scale_find(const Sample *sample, const SieveChoices *choices, Scale *scale, Error *error);

/* A diameter; NaN for what is no size. */
double scale_to_mm(double value, Scale scale);

/* "in mm" */
Phrase scale_name(const Sample *sample, Scale scale);

/* sieve_sizes.c: the cells as numbers. */

typedef struct {
    double size, upper; /* in mm; the pan has size 0, and only LABEL_BETWEEN an upper end */
    double amount;      /* NaN if the cell is empty */
    size_t line;
    LabelRelation relation;
} Sieve;

typedef struct {
    Sieve items[SIZES_MOST_CLASSES]; /* from fine to coarse */
    size_t count;
    Phrase unit; /* "in mm" */
} Stack;

bool stack_read(const Sample *sample, const SieveChoices *choices, Stack *stack, Error *error);

/* sieve_classes.c: the amount in each class. A class without an end is as wide, in ln d, as its
 * neighbour. */

typedef struct {
    SizeClasses classes;           /* from fine to coarse; none is empty */
    double open_fine, open_coarse; /* the amounts in classes whose outer end is a guess */
} Grading;

bool grading_of_shares(const Stack *stack, ClassEdge edge, Grading *grading, Error *error);

/* `whole` is the amount of the whole sample. */
bool grading_of_curve(const Stack *stack, SieveValues values, double whole, Grading *grading,
                      Error *error);

#endif
