#include "analysis/records.h"

#include <string.h>

static bool is_blank(const double *row, size_t width)
{
    for (size_t k = 0; k < width; k++)
        if (!isnan(row[k]))
            return false;
    return true;
}

void records_mean(const double *rows, size_t width, Selection selection, double *mean)
{
    double count = 0;
    memset(mean, 0, width * sizeof *mean);
    for (size_t t = selection.span.from; t < selection.span.to; t++) {
        const double *row = rows + t * width;
        if ((t >= selection.left_out.from && t < selection.left_out.to) ||
            (selection.bins && selection.bins[t] != selection.bin) || is_blank(row, width))
            continue;
        count++;
        for (size_t k = 0; k < width; k++)
            mean[k] += row[k];
    }
    for (size_t k = 0; k < width; k++)
        mean[k] = count > 0 ? mean[k] / count : NAN;
}
