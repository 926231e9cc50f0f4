/* Which column of a table of measurements holds what. */
#ifndef SHEARBED_MEASUREMENTS_COLUMNS_H
#define SHEARBED_MEASUREMENTS_COLUMNS_H

#include "measurements/measurements.h"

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

enum { LONGEST_NAME = 32 };

/* "mu", and "mu|friction|...". */
const char *columns_label(Quantity q);
const char *columns_names(Quantity q);

/* True if the column holds any of the quantities. */
bool columns_take(const int at[], int column);

bool columns_know_error(const Heading *heading);
bool columns_know(const Heading *heading);
bool columns_know_fits(const Heading *heading);

/* Warns of what it has to guess. */
bool columns_choose(const Table *table, const MeasurementChoices *choices, MeasuredColumns *columns,
                    Error *error);

void columns_tell(const Table *table, const MeasurementChoices *choices,
                  const MeasuredColumns *columns);

/* Once the other columns and their units are known. */
bool errors_choose(const Table *table, MeasuredColumns *columns, Error *error);

/* Sets the point's errors from the row's values `v`. */
bool errors_read(const Table *table, size_t row, const MeasuredColumns *columns, const double v[],
                 Point *point, Error *error);

/* Fails if the column taken for mu is a setting of the runs, such as the grains' own friction. */
bool friction_check(const Table *table, const MeasuredColumns *columns, Error *error);

#endif
