/* Tables of measured rheology, and of finished fits: see shearbed-tables(5). */
#ifndef SHEARBED_MEASUREMENTS_MEASUREMENTS_H
#define SHEARBED_MEASUREMENTS_MEASUREMENTS_H

#include "rheology/rheometer_law.h"
#include "table/table.h"

/* Errors do not name the file. */
bool measurements_parse(const TableSource *source, Table *table, Error *error);

typedef struct {
    const char *columns; /* "J=3,mu=friction"; may be NULL */
    double viscosity;    /* Pa s; NaN if the table has it, or has J */
} MeasurementChoices;

/* Appends the rows with a positive J, warns of the others, and says what it understood. */
bool measurements_read(const Table *table, const MeasurementChoices *choices,
                       Measurements *measured, Error *error);

/* True for the table of a rheometer's points. The reader appends every row. */
bool measurements_are_rheometer(const Table *table);
bool measurements_read_rheometer(const Table *table, RheometerPoints *points, Error *error);

/* True for a table with a row of coefficients for each bed, like the paper's table 4. */
bool measurements_are_fits(const Table *table);
bool measurements_read_fits(const Table *table, FitSet *fits, Error *error);

#endif
