/* bedplot: draws any of shearbed's files. */
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "rheology/transport.h"
#include "store/dataset.h"
#include "store/fit_file.h"
#include "store/parameters_file.h"
#include "text/text.h"

#include <math.h>
#include <string.h>
#include <unistd.h>

/* What a file may have. */
typedef enum {
    HAS_FLOW = 1,
    HAS_RHEOLOGY = 2,
    HAS_STRESSES = 4,
    HAS_PHASES = 8,
    HAS_SWEEP = 16
} Traits;

typedef struct {
    const char *name; /* of its script too */
    Kind kinds;
    Traits needs;
    FigureData *data;
    const char *description;
} Figure;

#define WITH_PROFILES (KIND_RUN | KIND_PROFILES)

/* The first that suits a file is its default. */
static const Figure FIGURES[] = {
    {"slice", KIND_FIELD, 0, plot_slice, "the flow in the middle of the box, with its grains"},
    {"bed", KINDS_WITH_GRAINS, 0, plot_bed, "the grains by diameter, and their sizes"},
    {"phases", WITH_PROFILES, HAS_PHASES, plot_profiles, "u over z, stress and flux, by phase"},
    {"profiles", WITH_PROFILES, HAS_RHEOLOGY, plot_profiles,
     "phi, u, shear rate, p, mu and J over z"},
    {"packing", WITH_PROFILES | KIND_BED, 0, plot_profiles, "phi over z"},
    {"height", WITH_PROFILES, HAS_FLOW, plot_profiles, "the bed's height over time"},
    {"creep", WITH_PROFILES, HAS_RHEOLOGY, plot_profiles, "J over z and time"},
    {"fluctuations", WITH_PROFILES, HAS_RHEOLOGY, plot_profiles,
     "J, J_rms and the grains' J over z"},
    {"sorting", WITH_PROFILES, HAS_FLOW, plot_profiles, "the sizes in the top layer over time"},
    {"stress", WITH_PROFILES, HAS_STRESSES, plot_profiles, "what carries the stresses, over z"},
    {"rheology", KIND_FIT, 0, plot_fit, "mu(J) and phi(J), with fits and published laws"},
    {"mu", KIND_FIT, 0, plot_fit, "mu(J) alone"},
    {"phi", KIND_FIT, 0, plot_fit, "phi(J) alone"},
    {"coefficients", KIND_FIT, 0, plot_fit, "the coefficients against phi_m"},
    {"transport", KIND_FIT, HAS_SWEEP, plot_transport,
     "flux and mobile depth over the Shields number"},
};

static bool has_sweep(StoreFile *file)
{
    FitSet fits;
    Error later; /* the file remembers a fault */
    const bool swept = fit_set_read(file, &fits, &later) && transport_is_swept(&fits);
    fit_set_free(&fits);
    return swept;
}

static unsigned traits_of(StoreFile *file)
{
    if (file->kind == KIND_FIT)
        return has_sweep(file) ? HAS_SWEEP : 0;
    double viscosity = NAN, period = 0, stress = NAN;
    if (file->kind == KIND_RUN) {
        const SimulationSetup setup = parameters_read(file).setup;
        viscosity = setup.model.viscosity;
        period = setup.forcing.period;
        stress = file->format >= 3 ? 0 : NAN;
    } else if (file->kind == KIND_PROFILES) {
        data_get(file, "viscosity", H5T_NATIVE_DOUBLE, SCALAR, &viscosity);
    }
    if (file->kind == KIND_PROFILES && file->format >= 3) {
        data_get(file, "period", H5T_NATIVE_DOUBLE, SCALAR, &period);
        double *shear = data_load(file, "tau_total", H5T_NATIVE_DOUBLE,
                                  (Shape){1, {data_length(file, "z", 0)}});
        stress = shear ? shear[0] : NAN;
        free(shear);
    }
    if (isnan(viscosity))
        return 0;
    return HAS_FLOW | (period > 0 ? HAS_PHASES : HAS_RHEOLOGY | (isnan(stress) ? 0 : HAS_STRESSES));
}

static bool suits(const Figure *figure, StoreFile *file)
{
    return (figure->kinds & file->kind) && (!figure->needs || (traits_of(file) & figure->needs));
}

static bool list_figures(FILE *out, void *file, Error *error)
{
    for (const Figure *figure = FIGURES; figure < FIGURES + LENGTH(FIGURES); figure++)
        if (suits(figure, file))
            summary_text(out, figure->name, figure->description);
    return store_check(file, error);
}

static const Figure *choose_figure(const Settings *settings, StoreFile *file, Error *error)
{
    const char *name = settings_text(settings, "figure");
    char *others = memory_text("%s", "");
    const Figure *chosen = NULL;
    for (const Figure *figure = FIGURES; !chosen && figure < FIGURES + LENGTH(FIGURES); figure++)
        if (suits(figure, file)) {
            chosen = !name || strcmp(name, figure->name) == 0 ? figure : NULL;
            memory_append_text(&others, "%s%s", *others ? ", " : "", figure->name);
        }
    if (!chosen)
        error_format(error, STATUS_USAGE, "%s has no figure '%s', only %s", file->name, name,
                     others);
    free(others);
    return chosen;
}

static bool choose_format(const Settings *settings, ImageFormat *format, Error *error)
{
    const char *output = settings_output(settings), *dot = strrchr(output, '.');
    *format = (ImageFormat)settings_choice(settings, "format");
    if (*format == IMAGE_BY_NAME)
        *format = path_is_stream(output)
                      ? IMAGE_TEXT
                      : (ImageFormat)(1 + text_choice("png|svg|pdf|txt", dot ? dot + 1 : ""));
    if (*format == IMAGE_BY_NAME)
        return FAIL_USAGE(error, "%s: name the output .png, .svg, .pdf or .txt, or give --format",
                          output);
    return !((*format == IMAGE_PNG || *format == IMAGE_PDF) && path_is_standard(output) &&
             isatty(STDOUT_FILENO)) ||
           FAIL_USAGE(error, "will not write an image to a terminal: give -o FILE");
}

static bool draw(const Settings *settings, StoreFile *file, ImageFormat format, Error *error)
{
    const Figure *figure = choose_figure(settings, file, error);
    static const char *const FOR_FITS[] = {"points", "j-range", "mu-range"};
    for (size_t i = 0; figure && figure->data != plot_fit && i < LENGTH(FOR_FITS); i++)
        if (settings_typed(settings, FOR_FITS[i]))
            return FAIL_USAGE(error, "--%s is for the figures of a fit", FOR_FITS[i]);
    const int scratch = figure ? scratch_open(error) : -1;
    if (scratch < 0)
        return false;
    FILE *inputs = fdopen(scratch, "w+");
    if (!inputs)
        return FAIL(error, "cannot open a temporary file");
    gnuplot_text(inputs, "heading",
                 settings_given(settings, "title") ? settings_text(settings, "title") : "");
    const bool ok = figure->data(inputs, file, settings, error) &&
                    gnuplot_draw(inputs, figure->name, format, settings_output(settings), error);
    fclose(inputs);
    return ok;
}

static bool work(Settings *settings, Error *error)
{
    const bool list = settings_switch(settings, "list");
    ImageFormat format = IMAGE_TEXT;
    if (!list && !choose_format(settings, &format, error))
        return false;
    StoreFile *file = store_open(settings_input(settings), KINDS_ALL, error);
    const bool ok =
        file && settings_inherit(settings, &file->provenance, error) &&
        (list ? output_text("-", list_figures, file, error) : draw(settings, file, format, error));
    store_close(file);
    return ok;
}

int main(int argc, char **argv)
{
    return tool_main(&BEDPLOT, argc, argv, work, NULL);
}
