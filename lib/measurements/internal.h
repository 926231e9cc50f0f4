/* Which column of a table of measurements holds what. */
#ifndef SHEARBED_MEASUREMENTS_INTERNAL_H
#define SHEARBED_MEASUREMENTS_INTERNAL_H

#include "measurements/measurements.h"
#include "text/units.h"

/* Those up to PHI_ERROR are the keys of --columns. */
typedef enum {
    J,
    MU,
    PHI,
    Z,
    RATE,
    STRESS,
    PRESSURE,
    VISCOSITY,
    J_ERROR,
    MU_ERROR,
    PHI_ERROR,
    NOISY,
    ABOVE_CUT,
    REVERSED,
    QUANTITIES
} Quantity;

typedef struct {
    double factor[QUANTITIES];        /* to SI */
    int at[QUANTITIES];               /* NO_COLUMN for what is missing or not needed */
    bool chosen[QUANTITIES];          /* by --columns */
    bool relative[QUANTITIES];        /* an error that is a share of its value */
    int spare_stress, spare_pressure; /* which could have formed mu */
    bool friction_angle;              /* mu is the tangent of its column */
} MeasuredColumns;

/* quantities.c */

typedef struct {
    const char *label, *names; /* "mu", and "mu|friction|..." */
    Dimension dimension;
} QuantityNames;

extern const QuantityNames QUANTITY[QUANTITIES];

/* By one of its names, or by two, as in "Shear stress, tau". */
bool quantity_goes_by(Quantity q, const char *name);

/* QUANTITIES if it is none. */
Quantity quantity_named(const Heading *heading);

/* True for one of the `names` and a word for an error, in either order: "mu_err", "SD of mu". */
bool is_error_of(const char *names, const char *name);
bool names_an_error(const Heading *heading);

/* True if the column holds any of the quantities. */
bool columns_take(const int at[], int column);

/* fits.c, columns.c, errors.c and friction.c */

bool columns_know_fits(const Heading *heading);

/* Warns of what it has to guess. */
bool columns_choose(const Table *table, const MeasurementChoices *choices, MeasuredColumns *columns,
                    Error *error);

void columns_note(const Table *table, const MeasurementChoices *choices,
                  const MeasuredColumns *columns);

/* Once the other columns and their units are known. */
bool errors_choose(const Table *table, MeasuredColumns *columns, Error *error);

/* Sets the point's errors from the row's values `v`. */
bool errors_read(const Table *table, size_t row, const MeasuredColumns *columns, const double v[],
                 Point *point, Error *error);

/* Fails if the column taken for mu is a setting of the runs, such as the grains' own friction. */
bool friction_check(const Table *table, const MeasuredColumns *columns, Error *error);

#endif
