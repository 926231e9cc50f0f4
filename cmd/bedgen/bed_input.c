#include "bed_input.h"

#include "experiment/kinds.h"
#include "import/import.h"
#include "packing/tile.h"
#include "store/trajectory.h"
#include "table/source.h"
#include "text/text.h"

#include <ctype.h>
#include <string.h>
#include <unistd.h>

static void scale_packing(Packing *packing, double scale)
{
    packing->lx *= scale;
    packing->ly *= scale;
    for (Grain *grain = packing->grains; grain < packing->grains + packing->count; grain++) {
        grain->position = vec3_scale(scale, grain->position);
        grain->diameter *= scale;
    }
}

/* The command line comes before the file's own box, and that before the case. */
static bool choose_side(const Settings *settings, Packing *packing, int axis, Error *error)
{
    const char *name = axis == 0 ? "lx" : "ly";
    double *side = axis == 0 ? &packing->lx : &packing->ly;
    if (settings_typed(settings, name) || (*side == 0 && settings_given(settings, name)))
        return box_side(settings, name, packing_mean_diameter(packing), side, error);
    if (*side == 0) {
        const Extent extent = packing_extent(packing, axis, 1);
        *side = ceil(extent.high - extent.low);
        message_warn(
            "the packing has no box, so %s is its extent, %g cells; if it is periodic, give --%s",
            name, *side, name);
    }
    const double whole = ceil(*side * (1 - 1e-9));
    if (whole - *side > 1e-6 * whole)
        message_note("%s is widened from %.6g to %g cells", name, *side, whole);
    *side = whole;
    return true;
}

static double scale_of(const Settings *settings, const Packing *packing)
{
    if (settings_typed(settings, "mean") && packing->count > 0)
        return settings_number(settings, "mean") / packing_mean_diameter(packing);
    return settings_given(settings, "scale") ? settings_number(settings, "scale") : 1;
}

static bool place_packing(const Settings *settings, Packing *packing, Error *error)
{
    const double d = packing_mean_diameter(packing), scale = scale_of(settings, packing);
    scale_packing(packing, scale);
    if (packing->count > 0 && d * scale < 1)
        return FAIL(error,
                    "its mean diameter is %.3g cells: give --scale, or the --mean that you want",
                    d * scale);
    const double lowest = packing_extent(packing, 2, 1).low;
    if (packing_extent(packing, 2, 0).low < 0 && !settings_switch(settings, "no-settle")) {
        message_note("lifting the packing by %.4g cells, onto the floor", -lowest);
        for (size_t i = 0; i < packing->count; i++)
            packing->grains[i].position.z -= lowest;
    }
    return choose_side(settings, packing, 0, error) && choose_side(settings, packing, 1, error) &&
           packing_check(packing, error);
}

static bool import_text(const Settings *settings, int descriptor, Packing *packing, Origin *origin,
                        Error *error)
{
    if (settings_typed(settings, "step"))
        return FAIL_USAGE(error, "--step is for shearbed's own runs");
    const ImportChoices choices = {settings_text(settings, "columns"),
                                   (SizeKind)settings_choice(settings, "size-column"),
                                   (Vertical)settings_choice(settings, "vertical")};
    char *text = text_read(descriptor, error);
    const TableSource source =
        table_source(settings, text, input_name(settings_text(settings, "from")));
    bool ok = text && import_parse(&source, &choices, packing, error);
    if (ok)
        *origin = origin_of_grains(packing);
    ok = ok && place_packing(settings, packing, error);
    free(text);
    const size_t images = ok ? packing_drop_images(packing) : 0;
    if (images > 0)
        message_warn("%s: left out %zu of its grains as copies or periodic images of others",
                     source.name, images);
    return ok;
}

bool bed_read_sample(StoreFile *file, double step, Packing *packing, Error *error)
{
    Trajectory trajectory;
    SimulationSample sample;
    size_t index = 0;
    const bool ok = trajectory_open(&trajectory, file, error) &&
                    trajectory_find(&trajectory, step, &index, error) &&
                    trajectory_read(&trajectory, index, &sample, error);
    *packing = trajectory.packing;
    trajectory.packing = (Packing){0};
    experiment_release_walls(&trajectory.parameters.setup.experiment, packing->grains,
                             packing->count);
    trajectory_free(&trajectory);
    for (Grain *grain = packing->grains; ok && grain < packing->grains + packing->count; grain++)
        *grain = grain_placed_at(grain, wrap_position(grain->position, packing->lx, packing->ly));
    return ok;
}

static bool import_own(Settings *settings, StoreFile *file, Packing *packing, Origin *origin,
                       Error *error)
{
    static const char *const FOR_TEXT[] = {"columns", "size-column", "vertical"};
    for (size_t i = 0; i < LENGTH(FOR_TEXT); i++)
        if (settings_typed(settings, FOR_TEXT[i]))
            return FAIL_USAGE(error, "--%s is for other programs' packings", FOR_TEXT[i]);
    if (!bed_read_sample(file, settings_number(settings, "step"), packing, error))
        return false;
    const double scale = scale_of(settings, packing);
    *origin = origin_of_grains(packing);
    return (place_packing(settings, packing, error) || FAIL_IN(error, "%s", file->name)) &&
           origin_inherit(settings, file, scale, origin, error);
}

static bool parse_tiles(const char *text, int copies[2], Error *error)
{
    const char *next = text;
    for (int axis = 0; axis < 2; axis++) {
        char *end = NULL;
        const long count = isdigit((unsigned char)*next) ? strtol(next, &end, 10) : 0;
        if (count < 1 || count > (long)PACKING_LONGEST_SIDE ||
            tolower((unsigned char)*end) != (axis == 0 ? 'x' : 0))
            return FAIL_USAGE(error, "--tile: '%s' is not two counts such as 2x1", text);
        copies[axis] = (int)count;
        next = end + 1;
    }
    return true;
}

bool import_packing(Settings *settings, Packing *packing, Origin *origin, Error *error)
{
    static const char *const FOR_POURING[] = {"height",       "count",        "variance",
                                              "min-diameter", "max-diameter", "grading"};
    for (size_t i = 0; i < LENGTH(FOR_POURING); i++)
        if (!pass_over(settings, FOR_POURING[i], "from", error))
            return false;
    if (!settings_typed(settings, "mean") && !pass_over(settings, "mean", "from", error))
        return false;
    for (const Option *option = SIEVE_OPTIONS; option->name; option++)
        if (strstr(option->name, "sieve-") && settings_typed(settings, option->name))
            message_warn("--%s has no effect with --from", option->name);
    const char *path = settings_text(settings, "from"), *tiles = settings_text(settings, "tile");
    int copies[2] = {1, 1};
    const int descriptor =
        !tiles || parse_tiles(tiles, copies, error) ? input_open(path, error) : -1;
    if (descriptor < 0)
        return false;
    bool ok;
    if (input_is_hdf5(descriptor)) {
        StoreFile *file = store_adopt(descriptor, path, KINDS_WITH_GRAINS, error);
        ok = file && import_own(settings, file, packing, origin, error);
        store_close(file);
    } else {
        ok = import_text(settings, descriptor, packing, origin, error) ||
             FAIL_IN(error, "%s", input_name(path));
        close(descriptor);
    }
    const unsigned long seed = (unsigned long)settings_number(settings, "seed");
    return ok && (!tiles ||
                  (packing_tile(packing, copies, seed, error) && packing_check(packing, error)));
}
