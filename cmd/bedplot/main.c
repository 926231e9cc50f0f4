/* bedplot: draws any of shearbed's files. */
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "plot/traits.h"
#include "text/text.h"

#include <string.h>
#include <unistd.h>

typedef struct {
    const char *name; /* of its script too */
    Kind kinds;
    Traits needs;
    FigureData *data;
    const char *description;
} Figure;

#define WITH_PROFILES (KIND_RUN | KIND_PROFILES)
#define AVERAGED (HAS_GRAINS | HAS_WINDOW)
#define SHEARED (AVERAGED | HAS_FLUID | HAS_T_REF)

/* The first that suits a file is its default. */
static const Figure FIGURES[] = {
    {"slice", KIND_FIELD, 0, plot_slice, "the flow in the middle of the box, with its grains"},
    {"bed", KINDS_WITH_GRAINS, HAS_GRAINS, plot_bed, "the grains by diameter, and their sizes"},
    {"phases", WITH_PROFILES, SHEARED | HAS_PHASES, plot_profiles,
     "u over z, stress and flux, by phase"},
    {"profiles", WITH_PROFILES, SHEARED | HAS_RHEOLOGY, plot_profiles,
     "phi, u, shear rate, p, mu and J over z"},
    {"packing", WITH_PROFILES | KIND_BED, AVERAGED, plot_profiles, "phi over z"},
    {"height", WITH_PROFILES, SHEARED, plot_profiles, "the bed's height over time"},
    {"creep", WITH_PROFILES, SHEARED | HAS_RHEOLOGY | HAS_WEIGHT, plot_profiles,
     "J over z and time"},
    {"fluctuations", WITH_PROFILES, SHEARED | HAS_RHEOLOGY | HAS_WEIGHT, plot_profiles,
     "J, J_rms and the grains' J over z"},
    {"sorting", WITH_PROFILES, SHEARED, plot_profiles, "the sizes in the top layer over time"},
    {"composition", WITH_PROFILES | KIND_BED, AVERAGED | HAS_CLASSES, plot_profiles,
     "phi of each class of grains over z"},
    {"classes", WITH_PROFILES, SHEARED | HAS_CLASSES, plot_profiles,
     "each class's centre and share of the surface over time"},
    {"stress", WITH_PROFILES, SHEARED | HAS_RHEOLOGY | HAS_STRESSES, plot_profiles,
     "what carries the stresses, over z"},
    {"rheology", KIND_FIT, 0, plot_fit, "mu(J) and phi(J), with fits and published laws"},
    {"mu", KIND_FIT, 0, plot_fit, "mu(J) alone"},
    {"phi", KIND_FIT, 0, plot_fit, "phi(J) alone"},
    {"coefficients", KIND_FIT, 0, plot_fit, "the coefficients against phi_m"},
    {"transport", KIND_FIT, HAS_SWEEP, plot_transport,
     "flux and mobile depth over the Shields number"},
};

typedef struct {
    StoreFile *file;
    Traits traits;
} Subject;

static bool suits(const Figure *figure, const Subject *subject)
{
    return (figure->kinds & subject->file->kind) && !(figure->needs & ~subject->traits);
}

static bool list_figures(FILE *out, void *subject, Error *error)
{
    (void)error;
    for (const Figure *figure = FIGURES; figure < FIGURES + LENGTH(FIGURES); figure++)
        if (suits(figure, subject))
            summary_text(out, figure->name, figure->description);
    return true;
}

static const Figure *choose_figure(const Settings *settings, const Subject *subject, Error *error)
{
    const char *name = settings_text(settings, "figure"), *lack = NULL;
    const StoreFile *file = subject->file;
    char *others = memory_text("%s", "");
    const Figure *chosen = NULL;
    for (const Figure *figure = FIGURES; !chosen && figure < FIGURES + LENGTH(FIGURES); figure++) {
        const bool wanted = !name || strcmp(name, figure->name) == 0;
        if (suits(figure, subject)) {
            chosen = wanted ? figure : NULL;
            memory_append_text(&others, "%s%s", *others ? ", " : "", figure->name);
        } else if (wanted && !lack && (figure->kinds & file->kind)) {
            lack = traits_explain_lack(figure->needs & ~subject->traits);
        }
    }
    if (!chosen && (lack || !name))
        error_format(error, STATUS_FAILURE, "%s: %s", file->name, lack ? lack : "has no figure");
    else if (!chosen)
        error_format(error, STATUS_USAGE, "%s has no figure '%s'%s%s", file->name, name,
                     *others ? ", only " : "", others);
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

static bool draw(const Settings *settings, const Subject *subject, ImageFormat format, Error *error)
{
    const Figure *figure = choose_figure(settings, subject, error);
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
    const bool ok = figure->data(inputs, subject->file, settings, error) &&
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
    Subject subject = {.file = file};
    const bool ok = file && settings_inherit(settings, &file->provenance, error) &&
                    traits_find(file, &subject.traits, error) &&
                    (list ? output_text("-", list_figures, &subject, error)
                          : draw(settings, &subject, format, error));
    store_close(file);
    return ok;
}

int main(int argc, char **argv)
{
    return tool_main(&BEDPLOT, argc, argv, work, NULL);
}
