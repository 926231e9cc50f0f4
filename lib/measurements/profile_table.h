/* What our own tables tell beyond their points, so that they give the fit that the files give. */
#ifndef SHEARBED_MEASUREMENTS_PROFILE_TABLE_H
#define SHEARBED_MEASUREMENTS_PROFILE_TABLE_H

#include "rheology/findings.h"
#include "table/table.h"

/* Those findings that have a column, from one row. */
bool profile_table_findings(const Table *table, size_t row, Findings *findings, Error *error);

/* Of a table of profiles from bedcat: its phi_m and findings. For any other, NaN and none. */
bool profile_table_read(const Table *table, double *phi_m, Findings *findings, Error *error);

/* In the column of that name; NaN if there is none. */
bool profile_table_number(const Table *table, size_t row, const char *name, double *value,
                          Error *error);

/* 1 if any row comes from a run that failed; NaN if the table does not tell. */
double profile_table_run_failed(const Table *table);

#endif
