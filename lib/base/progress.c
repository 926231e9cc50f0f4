#include "base/progress.h"

#include "base/error.h"
#include "base/number.h"

#include <inttypes.h>
#include <math.h>
#include <time.h>
#include <unistd.h>

/* In seconds. */
#define BAR_INTERVAL 0.25
#define FIRST_LOG_INTERVAL 10.0
#define LONGEST_LOG_INTERVAL 1800.0

double clock_seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

Progress progress_start(int64_t first_step, int64_t last_step, double cells)
{
    const bool bar = isatty(STDERR_FILENO);
    const double now = clock_seconds();
    return (Progress){
        first_step, last_step, cells, now, now + (bar ? BAR_INTERVAL : FIRST_LOG_INTERVAL), bar};
}

double progress_rate(const Progress *progress, int64_t step)
{
    return 1e-6 * progress->cells * (double)(step - progress->first_step) /
           (clock_seconds() - progress->started);
}

void progress_update(Progress *progress, int64_t step)
{
    static const char DONE[] = "####################", TO_DO[] = "....................";
    const double now = clock_seconds(), elapsed = now - progress->started;
    if (now < progress->next_report || step <= progress->first_step)
        return;
    const double share = (double)step / (double)progress->last_step;
    const double rate = progress_rate(progress, step);
    const NumberText left =
        number_duration(1e-6 * progress->cells * (double)(progress->last_step - step) / rate);
    const int filled = (int)(share * (sizeof DONE - 1));
    if (progress->bar)
        message_status("[%.*s%s] %3.0f %%  %.0f million updates/s  %s left", filled, DONE,
                       TO_DO + filled, 100 * share, rate, left.text);
    else
        message_note("step %" PRId64 " of %" PRId64 " (%.0f %%), %.0f million updates/s, %s left",
                     step, progress->last_step, 100 * share, rate, left.text);
    progress->next_report =
        now + (progress->bar ? BAR_INTERVAL : fmin(elapsed, LONGEST_LOG_INTERVAL));
}
