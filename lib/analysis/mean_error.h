/* The error of the mean of a series that is correlated in time.
 *
 * The series' slowest cosines are nearly independent, and scatter as its mean does.
 * So n of them give a standard error with n degrees of freedom. The faster
 * ones scatter less if the memory is long, which a fitted exponential memory makes up for. */
#ifndef SHEARBED_ANALYSIS_MEAN_ERROR_H
#define SHEARBED_ANALYSIS_MEAN_ERROR_H

#include <stddef.h>

enum { MOST_MODES = 30 };

/* Each mode is one draw of the mean's error. The first is half a wave: the series' drift. */
typedef struct {
    size_t count;
    double draws[MOST_MODES];
    double drift; /* from start to end, by that mode */
} ErrorModes;

/* There must be more values than modes. */
ErrorModes error_modes(const double *values, size_t count, size_t modes);

/* The standard error, and the correlation of two series' errors. NaN without modes. */
double modes_error(const ErrorModes *modes);
double modes_correlation(const ErrorModes *a, const ErrorModes *b);

/* The drift if it stands out from the other modes at the 1 % level, and otherwise 0. */
double modes_clear_drift(const ErrorModes *modes);

/* The drift's magnitude is under this, with a confidence of 95 %. */
double modes_drift_bound(const ErrorModes *modes);

#endif
