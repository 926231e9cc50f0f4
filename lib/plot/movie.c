#include "plot/movie.h"

#include "base/print.h"
#include "experiment/kinds.h"
#include "plot/figures.h"
#include "setup/laboratory.h"
#include "store/trajectory.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COLOUR_AUTO, COLOUR_DIAMETER, COLOUR_SPEED };

typedef struct {
    const Subjects *subjects;
    const Settings *settings;
    ImageFormat format;
    size_t every, frames;
    Trajectory run;  /* or the first field file */
    double fluid[2]; /* the least and the most of the planes' u_x, in all frames */
    double fastest_grain;
} Movie;

static char *frame_path(const Movie *movie, size_t frame)
{
    static const char *const ENDINGS[] = {
        [IMAGE_PNG] = "png", [IMAGE_SVG] = "svg", [IMAGE_PDF] = "pdf", [IMAGE_TEXT] = "txt"};
    return memory_text("%s/%05zu.%s", settings_text(movie->settings, "frames"), frame,
                       ENDINGS[movie->format]);
}

/* An encoder would take the rest of an older movie for the end of this one. */
static bool prepare_folder(const Movie *movie, Error *error)
{
    const char *folder = settings_text(movie->settings, "frames");
    if (mkdir(folder, 0777) != 0 && errno != EEXIST)
        return FAIL(error, "%s: %s", folder, strerror(errno));
    char *beyond = frame_path(movie, movie->frames);
    const bool ok =
        access(beyond, F_OK) != 0 ||
        FAIL(error, "%s: is of a longer movie: remove it, or choose another folder", beyond);
    free(beyond);
    return ok;
}

static bool check_fields(const Movie *movie, Error *error)
{
    const Subjects *subjects = movie->subjects;
    for (const Subject *s = subjects->items; s < subjects->items + subjects->count; s++) {
        const RunParameters parameters = parameters_read(s->file);
        if (!store_check(s->file, error))
            return false;
        if (!parameters_match(&parameters, &movie->run.parameters, error))
            return FAIL_IN(error, "%s: is not of the first file's run", s->name);
    }
    return flow_scales(&movie->run.parameters.setup).speed > 0 ||
           FAIL(error, "%s: nothing drives its fluid, so there is no speed to draw by",
                subjects->items[0].name);
}

static bool find_scales(Movie *movie, Error *error)
{
    for (size_t frame = 0; frame < movie->frames; frame++) {
        SimulationSample sample;
        if (!trajectory_read(&movie->run, frame * movie->every, &sample, error))
            return false;
        for (size_t z = 0; z < movie->run.planes; z++) {
            movie->fluid[0] = fmin(movie->fluid[0], sample.two_step_velocity[z]);
            movie->fluid[1] = fmax(movie->fluid[1], sample.two_step_velocity[z]);
        }
        for (size_t i = 0; i < sample.grain_count; i++)
            movie->fastest_grain = fmax(movie->fastest_grain, vec3_norm(sample.grains[i].velocity));
    }
    return true;
}

static void put_time(FILE *out, const Movie *movie, int64_t step)
{
    const RunParameters *parameters = &movie->run.parameters;
    const char *title = settings_text(movie->settings, "title");
    const double t_ref = parameters_t_ref(parameters);
    char *heading = memory_text("%s%s", title ? title : "", title ? ", " : "");
    if (settings_switch(movie->settings, "si"))
        memory_append_text(&heading, "t = %#.4g s", (double)step * parameters->si.time);
    else if (t_ref > 0)
        memory_append_text(&heading, "t = %.2f t_ref", (double)step / t_ref);
    else
        memory_append_text(&heading, "step %lld", (long long)step);
    gnuplot_text(out, "heading", heading);
    free(heading);
}

static void put_scales(FILE *out, const Movie *movie)
{
    const RunParameters *parameters = &movie->run.parameters;
    const Packing *packing = &movie->run.packing;
    const bool si = settings_switch(movie->settings, "si");
    const double drive = flow_scales(&parameters->setup).speed;
    double *sorted = packing_sorted_diameters(packing);
    const double smallest = sorted[0], largest = sorted[packing->count - 1];
    free(sorted);
    const int colour = settings_choice(movie->settings, "colour");
    fprintf(out, "si = %d\ndriven = %d\nby_speed = %d\n", si, drive > 0,
            colour == COLOUR_AUTO ? largest < 1.5 * smallest : colour == COLOUR_SPEED);
    fprintf(out, "rheometer = %d\n", experiment_kind(&parameters->setup.experiment)->is_rheometer);
    gnuplot_number(out, "d", si ? 1e-3 / parameters->si.length : parameters->diameter);
    gnuplot_number(out, "u_unit",
                   si          ? 1e-3 * parameters->si.time / parameters->si.length
                   : drive > 0 ? drive
                               : 1);
    gnuplot_number(out, "lx", packing->lx);
    gnuplot_number(out, "lz", parameters->setup.model.lz);
    gnuplot_number(out, "smallest", fmin(smallest, 0.98 * largest));
    gnuplot_number(out, "largest", fmax(largest, 1.02 * smallest));
    gnuplot_number(out, "u_low", movie->fluid[0]);
    gnuplot_number(out, "u_high", movie->fluid[1]);
    gnuplot_number(out, "fastest", movie->fastest_grain);
}

static bool put_sample(FILE *out, Movie *movie, size_t index, Error *error)
{
    SimulationSample sample;
    if (!trajectory_read(&movie->run, index, &sample, error))
        return false;
    put_time(out, movie, sample.step);
    put_scales(out, movie);
    plot_discs(out, &movie->run.packing);
    gnuplot_begin(out, "fluid");
    for (size_t z = 0; z < movie->run.planes; z++)
        PRINT_ROW(out, sample.two_step_velocity[z], (double)z + 0.5);
    gnuplot_end(out);
    return true;
}

static bool put_field(FILE *out, const Movie *movie, StoreFile *file, Error *error)
{
    Trajectory field;
    SimulationSample sample;
    const bool ok =
        trajectory_open(&field, file, error) && trajectory_read(&field, 0, &sample, error);
    if (ok)
        put_time(out, movie, sample.step);
    trajectory_free(&field);
    return ok && plot_slice(out, file, movie->settings, error);
}

static bool draw_frame(Movie *movie, size_t frame, Error *error)
{
    const size_t index = frame * movie->every;
    const bool of_run = movie->run.file->kind == KIND_RUN;
    FILE *inputs = gnuplot_open(error);
    char *path = frame_path(movie, frame);
    const bool ok =
        inputs &&
        (of_run ? put_sample(inputs, movie, index, error)
                : put_field(inputs, movie, movie->subjects->items[index].file, error)) &&
        gnuplot_draw(inputs, of_run ? "frame" : "slice", movie->format, path, error);
    if (inputs)
        fclose(inputs);
    free(path);
    return ok;
}

bool movie_draw(const Subjects *subjects, const Settings *settings, ImageFormat format,
                Error *error)
{
    for (const Subject *s = subjects->items; s < subjects->items + subjects->count; s++)
        if (!s->file ||
            !(s->file->kind & (subjects->count > 1 ? KIND_FIELD : KIND_FIELD | KIND_RUN)))
            return FAIL_USAGE(error, "%s: --frames takes one run, or its field files", s->name);
    StoreFile *first = subjects->items[0].file;
    Movie movie = {subjects, settings, format, .every = (size_t)settings_number(settings, "every")};
    bool ok = trajectory_open(&movie.run, first, error) &&
              (!settings_switch(settings, "si") ||
               laboratory_recall_scales(first->provenance.case_text, movie.run.parameters.diameter,
                                        &movie.run.parameters.si, error));
    const bool of_run = first->kind == KIND_RUN;
    movie.frames = ((of_run ? movie.run.sample_count : subjects->count) - 1) / movie.every + 1;
    ok = ok && (!of_run || movie.run.packing.count > 0 ||
                FAIL(error, "%s: holds no grains to draw", first->name));
    ok = ok && (of_run ? find_scales(&movie, error) : check_fields(&movie, error)) &&
         prepare_folder(&movie, error);
    for (size_t frame = 0; ok && frame < movie.frames; frame++) {
        if (isatty(STDERR_FILENO))
            message_status("frame %zu of %zu", frame + 1, movie.frames);
        ok = draw_frame(&movie, frame, error);
    }
    if (ok)
        message_note("%zu frame%s in %s", movie.frames, movie.frames > 1 ? "s" : "",
                     settings_text(settings, "frames"));
    trajectory_free(&movie.run);
    return ok;
}
