/* Shows how far a long task has come: a bar on a terminal, ever rarer lines in a log. */
#ifndef SHEARBED_BASE_PROGRESS_H
#define SHEARBED_BASE_PROGRESS_H

#include <stdbool.h>
#include <stdint.h>

/* Seconds since some fixed moment. */
double clock_seconds(void);

typedef struct {
    int64_t first_step, last_step;
    double cells;
    double started, next_report;
    bool bar;
} Progress;

Progress progress_start(int64_t first_step, int64_t last_step, double cells);
void progress_update(Progress *progress, int64_t step);

/* Million cell updates per second since the start. */
double progress_rate(const Progress *progress, int64_t step);

#endif
