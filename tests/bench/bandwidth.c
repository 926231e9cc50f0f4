/* Prints the bytes per second that one core reads and writes, changing an array in place that is
 * far larger than any cache. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

enum { PASSES = 12, HUGE_PAGE = 1 << 21, BYTES = 1 << 30, VALUES = BYTES / sizeof(double) };

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(void)
{
    double *values = aligned_alloc(HUGE_PAGE, BYTES);
    if (!values) {
        perror("bandwidth");
        return EXIT_FAILURE;
    }
    madvise(values, BYTES, MADV_HUGEPAGE);
    for (size_t i = 0; i < VALUES; i++)
        values[i] = 0;
    double fastest = INFINITY;
    for (int pass = 0; pass < PASSES; pass++) {
        const double start = seconds();
        for (size_t i = 0; i < VALUES; i++)
            values[i] += 1;
        __asm__ volatile("" : : "r"(values) : "memory"); /* so that no pass is left out */
        const double time = seconds() - start;
        fastest = time < fastest ? time : fastest;
    }
    printf("%.0f\n", 2.0 * BYTES / fastest);
    free(values);
    return EXIT_SUCCESS;
}
