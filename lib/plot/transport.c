#include "rheology/transport.h"
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "store/fit_file.h"

#include <math.h>

static void put_transport(FILE *out, FitSet *fits)
{
    const TransportLaw law = transport_fit(fits);
    for (Coefficient term = 0; term < TRANSPORT_COUNT; term++)
        gnuplot_number(out, TRANSPORT_COEFFICIENTS[term].name, law.value[term]);

    /* The continuum follows the law of the bed that was sheared hardest. */
    BedFit *strongest = fits->beds.items;
    for (BedFit *bed = fits->beds.items; bed < fits->beds.items + fits->beds.count; bed++)
        strongest = bed->findings.shields > fmax(strongest->findings.shields, 0) ? bed : strongest;
    double highest = 0, least_flux = NAN, most_flux = NAN, most_depth = NAN;
    gnuplot_begin(out, "runs");
    for (const TransportRun *run = fits->runs.items; run < fits->runs.items + fits->runs.count;
         run++) {
        PRINT_ROW(out, run->shields, run->flux, fmax(run->flux_error, 0), run->depth,
                  fmax(run->depth_error, 0), run->moving != 0);
        highest = fmax(highest, run->shields);
        least_flux = fmin(least_flux, run->flux > 0 ? run->flux : NAN);
        most_flux = fmax(most_flux, run->flux);
        most_depth = fmax(most_depth, run->depth);
    }
    gnuplot_end(out);
    gnuplot_number(out, "highest", 1.15 * highest);
    gnuplot_number(out, "least_flux", least_flux);
    gnuplot_number(out, "most_flux", most_flux);
    gnuplot_number(out, "most_depth", most_depth);

    enum { CURVE_POINTS = 40 };
    gnuplot_begin(out, "continuum");
    for (int k = 1; k <= CURVE_POINTS; k++) {
        transport_of_continuum(fits, strongest, 1.15 * highest * k / CURVE_POINTS);
        const Findings *f = &strongest->findings;
        PRINT_ROW(out, f->continuum_shields, f->continuum_flux, f->continuum_depth);
    }
    gnuplot_end(out);
}

bool plot_transport(FILE *out, StoreFile *file, const Settings *settings, Error *error)
{
    (void)settings;
    FitSet fits;
    const bool ok = fit_set_read(file, &fits, error);
    if (ok)
        put_transport(out, &fits);
    fit_set_free(&fits);
    return ok;
}
