/* bedplot: draws any of shearbed's files. */
#include "base/print.h"
#include "plot/figures.h"
#include "plot/gnuplot.h"
#include "plot/movie.h"
#include "plot/overlays.h"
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
    {"rheometer", WITH_PROFILES, SHEARED | HAS_CORE | HAS_STRESSES, plot_profiles,
     "phi, u and the stresses over z, and the core over strain"},
    {"phases", WITH_PROFILES, SHEARED | HAS_PHASES, plot_profiles,
     "u over z, stress and flux, by phase"},
    {"profiles", WITH_PROFILES, SHEARED | HAS_SURFACE | HAS_RHEOLOGY, plot_profiles,
     "phi, u, shear rate, p, mu and J over z"},
    {"packing", WITH_PROFILES | KIND_BED, AVERAGED | HAS_SURFACE, plot_profiles, "phi over z"},
    {"height", WITH_PROFILES, SHEARED | HAS_SURFACE, plot_profiles, "the bed's height over time"},
    {"creep", WITH_PROFILES, SHEARED | HAS_RHEOLOGY | HAS_WEIGHT, plot_profiles,
     "J over z and time"},
    {"fluctuations", WITH_PROFILES, SHEARED | HAS_RHEOLOGY | HAS_WEIGHT, plot_profiles,
     "J, J_rms and the grains' J over z"},
    {"sorting", WITH_PROFILES, SHEARED | HAS_SURFACE, plot_profiles,
     "the sizes in the top layer over time"},
    {"composition", WITH_PROFILES | KIND_BED, AVERAGED | HAS_CLASSES, plot_profiles,
     "phi of each class of grains over z"},
    {"classes", WITH_PROFILES, SHEARED | HAS_CLASSES, plot_profiles,
     "each class's centre and share of the surface over time"},
    {"stress", WITH_PROFILES, SHEARED | HAS_SURFACE | HAS_RHEOLOGY | HAS_STRESSES, plot_profiles,
     "what carries the stresses, over z"},
    {"rheology", KIND_FIT, 0, plot_fit, "mu(J) and phi(J), with fits and published laws"},
    {"mu", KIND_FIT, 0, plot_fit, "mu(J) alone"},
    {"phi", KIND_FIT, 0, plot_fit, "phi(J) alone"},
    {"coefficients", KIND_FIT, 0, plot_fit, "the coefficients against phi_m"},
    {"transport", KIND_FIT, HAS_SWEEP, plot_transport,
     "flux and mobile depth over the Shields number"},
};

/* A figure of several files, or of tables. */
typedef struct {
    const char *name, *script;
    Offer needs;
    OverlayData *data;
    const char *description;
} Overlay;

static const Overlay OVERLAYS[] = {
    {"profiles", "overlay-profiles", OFFERS_FLOW, overlay_profiles,
     "phi, u, shear rate, p, mu and J over z"},
    {"rheology", "rheology", OFFERS_POINTS, overlay_laws,
     "mu(J) and phi(J), with fits and published laws"},
    {"packing", "overlay-profiles", OFFERS_PACKING, overlay_profiles, "phi over z"},
    {"height", "overlay-height", OFFERS_HEIGHT, overlay_profiles, "the beds' heights over time"},
    {"mu", "mu", OFFERS_POINTS, overlay_laws, "mu(J) alone"},
    {"phi", "phi", OFFERS_POINTS, overlay_laws, "phi(J) alone"},
    {"coefficients", "coefficients", OFFERS_LAW, overlay_laws, "the coefficients against phi_m"},
    {"study", "study", OFFERS_LAW, overlay_study,
     "the laws and their coefficients against a parameter"},
};

static bool suits(const Figure *figure, const Subject *subject)
{
    return (figure->kinds & subject->file->kind) && !(figure->needs & ~subject->traits);
}

static Offers shared_offers(const Subjects *subjects)
{
    Offers offers = ~0U;
    for (size_t i = 0; i < subjects->count; i++)
        offers &= subjects->items[i].offers;
    return offers;
}

static bool is_one_file(const Subjects *subjects)
{
    return subjects->count == 1 && subjects->items[0].file;
}

static bool list_figures(FILE *out, void *context, Error *error)
{
    (void)error;
    const Subjects *subjects = context;
    for (const Figure *figure = FIGURES; figure < FIGURES + LENGTH(FIGURES); figure++)
        if (is_one_file(subjects) && suits(figure, subjects->items))
            summary_text(out, figure->name, figure->description);
    for (const Overlay *overlay = OVERLAYS; overlay < OVERLAYS + LENGTH(OVERLAYS); overlay++)
        if (!is_one_file(subjects) && (shared_offers(subjects) & overlay->needs))
            summary_text(out, overlay->name, overlay->description);
    return true;
}

static const Overlay *choose_overlay(const char *name, const Subjects *subjects, Error *error)
{
    const Offers offers = shared_offers(subjects);
    char *others = memory_text("%s", "");
    const Overlay *chosen = NULL;
    for (const Overlay *overlay = OVERLAYS; overlay < OVERLAYS + LENGTH(OVERLAYS); overlay++)
        if (offers & overlay->needs) {
            chosen = !chosen && (!name || strcmp(name, overlay->name) == 0) ? overlay : chosen;
            memory_append_text(&others, "%s%s", *others ? ", " : "", overlay->name);
        }
    if (!offers)
        error_format(error, STATUS_USAGE,
                     "these files share no figure; see --list for each, and --frames for a movie");
    else if (!chosen && subjects->count == 1)
        error_format(error, STATUS_USAGE, "%s has no figure '%s', only %s", subjects->items[0].name,
                     name, others);
    else if (!chosen)
        error_format(error, STATUS_USAGE, "these files share no figure '%s', only %s", name,
                     others);
    free(others);
    return chosen;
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
    if (*format == IMAGE_BY_NAME && settings_given(settings, "frames"))
        *format = IMAGE_PNG;
    if (settings_given(settings, "frames"))
        return true;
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

/* `names` ends with NULL. */
static bool refuse_options(const Settings *settings, const char *const names[], const char *reason,
                           Error *error)
{
    for (; *names; names++)
        if (settings_typed(settings, *names))
            return FAIL_USAGE(error, "--%s %s", *names, reason);
    return true;
}

#define OPTIONS(...) ((const char *const[]){__VA_ARGS__, NULL})
#define FOR_FITS "points", "j-range", "mu-range"

static bool draw(const Settings *settings, const Subjects *subjects, ImageFormat format,
                 Error *error)
{
    const char *name = settings_text(settings, "figure"), *title = settings_text(settings, "title");
    const bool is_study = name ? strcmp(name, "study") == 0 : settings_given(settings, "against");
    const Figure *figure = NULL;
    const Overlay *overlay = NULL;
    if (is_one_file(subjects) && !is_study && !settings_given(settings, "labels"))
        figure = choose_figure(settings, subjects->items, error);
    else
        overlay = choose_overlay(is_study ? "study" : name, subjects, error);
    if (!figure && !overlay)
        return false;
    const bool of_laws = figure ? figure->data == plot_fit : overlay->data != overlay_profiles;
    if (!(of_laws ||
          refuse_options(settings, OPTIONS(FOR_FITS), "is for the figures of a fit", error)) ||
        !(is_study ||
          refuse_options(settings, OPTIONS("against"), "is for the figure 'study'", error)) ||
        !(figure ||
          refuse_options(settings, OPTIONS("step"), "is for the grains of one run", error)))
        return false;
    FILE *inputs = gnuplot_open(error);
    if (!inputs)
        return false;
    gnuplot_text(inputs, "heading", title ? title : "");
    gnuplot_text(inputs, "figure", figure ? figure->name : overlay->name);
    const bool ok = (figure ? figure->data(inputs, subjects->items[0].file, settings, error)
                            : overlay->data(inputs, subjects, settings, error)) &&
                    gnuplot_draw(inputs, figure ? figure->name : overlay->script, format,
                                 settings_output(settings), error);
    fclose(inputs);
    return ok;
}

static bool work(Settings *settings, Error *error)
{
    const bool list = settings_switch(settings, "list"), movie = settings_given(settings, "frames");
    ImageFormat format = IMAGE_TEXT;
    if (!(movie ? refuse_options(
                      settings,
                      OPTIONS("output", "figure", "list", "step", "labels", "against", FOR_FITS),
                      "does not go with --frames", error)
                : refuse_options(settings, OPTIONS("every", "colour"), "is for --frames", error)) ||
        (!list && !choose_format(settings, &format, error)))
        return false;
    Subjects subjects;
    const bool ok = subjects_open(settings, &subjects, error) &&
                    (list    ? output_text("-", list_figures, &subjects, error)
                     : movie ? movie_draw(&subjects, settings, format, error)
                             : draw(settings, &subjects, format, error));
    subjects_free(&subjects);
    return ok;
}

int main(int argc, char **argv)
{
    return tool_main(&BEDPLOT, argc, argv, work, NULL);
}
