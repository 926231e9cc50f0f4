/* Which column of a table of measurements holds what. Only the files measurement*.c include this.
 */
#ifndef SHEARBED_FORMATS_MEASUREMENT_COLUMNS_H
#define SHEARBED_FORMATS_MEASUREMENT_COLUMNS_H

#include "formats/measurements.h"

/* Those up to VISCOSITY are the keys of --columns. */
typedef enum {
    J,
    MU,
    PHI,
    Z,
    RATE,
    STRESS,
    PRESSURE,
    VISCOSITY,
    NOISY,
    ABOVE_CUT,
    REVERSED,
    J_ERROR,
    MU_ERROR,
    QUANTITIES
} Quantity;

typedef struct {
    double factor[QUANTITIES]; /* to SI */
    int at[QUANTITIES];        /* NO_COLUMN for what is missing or not needed */
    bool friction_angle;       /* mu is the tangent of its column */
} MeasuredColumns;

bool columns_know(const Heading *heading);
bool columns_know_fits(const Heading *heading);

/* Warns of what it has to guess. */
bool columns_choose(const Table *table, const MeasurementChoices *choices, MeasuredColumns *columns,
                    Error *error);

void columns_tell(const Table *table, const MeasurementChoices *choices,
                  const MeasuredColumns *columns);

#endif
