/* Statistics of a series of samples in time. */
#ifndef SHEARBED_ANALYSIS_SERIES_H
#define SHEARBED_ANALYSIS_SERIES_H

#include <stdbool.h>
#include <stddef.h>

/* How many samples to drop as a transient, by MSER-5 (White 1997; Spratt 1998): the cut that
 * minimises the standard error of the remaining batch means. */
size_t series_transient(const double *values, size_t count);

/* The change over the series along its straight line, if that is significant at the 1 % level
 * given the scatter of ten batch means about the line; otherwise 0. */
double series_drift(const double *values, size_t count);

/* The highest of ten batch means, less the lowest. */
double series_band(const double *values, size_t count);

/* Sets the means of at most so many successive batches, and returns how many there are. */
size_t series_batches(const double *values, size_t count, size_t most, double *means);

/* The standard error of the mean of independent values; NaN for fewer than two. */
double series_error(const double *values, size_t stride, size_t count);

/* Half the width of an interval at this confidence, in standard errors that have so many degrees of
 * freedom (Student's t); NaN if they have none. */
double series_student(double confidence, double freedom);

#endif
