/* One walk over the set of fits serves both writing and reading, so that the two cannot drift
 * apart. */
#include "store/fit_file.h"

#include "base/print.h"
#include "store/netcdf.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

typedef struct {
    StoreFile *file;
    FitSet *fits;
    bool reading;
    size_t most_points, runs; /* the axes' lengths, which are at least 1 */
} Walk;

/* A variable, as the walk sees it: `at` exchanges one value with the set of fits. */
typedef struct {
    NetcdfVariable netcdf;
    size_t offset;
    void (*at)(const Walk *walk, size_t row, size_t column, size_t offset, double *value);
} Item;

static void exchange(const Walk *walk, void *record, size_t offset, double *value)
{
    double *member = (double *)((char *)record + offset);
    *(walk->reading ? member : value) = *(walk->reading ? value : member);
}

static void of_fit_set(const Walk *walk, size_t row, size_t column, size_t offset, double *value)
{
    (void)row, (void)column;
    exchange(walk, walk->fits, offset, value);
}

static void of_estimate(const Walk *walk, size_t bed, size_t c, size_t offset, double *value)
{
    exchange(walk, &walk->fits->beds.items[bed].estimates[c], offset, value);
}

static void of_origin(const Walk *walk, size_t bed, size_t c, size_t offset, double *value)
{
    (void)offset;
    Origin *origin = &walk->fits->beds.items[bed].estimates[c].origin;
    if (walk->reading)
        *origin = *value >= 0 && *value < ORIGIN_COUNT ? (Origin)*value : ORIGIN_UNDETERMINED;
    *value = *origin;
}

static void of_bed(const Walk *walk, size_t bed, size_t column, size_t offset, double *value)
{
    exchange(walk, &walk->fits->beds.items[bed], offset + column * sizeof *value, value);
}

static void of_condition(const Walk *walk, size_t bed, size_t column, size_t offset, double *value)
{
    bool *known = &walk->fits->beds.items[bed].conditions.known;
    of_bed(walk, bed, column, offset, value);
    if (walk->reading)
        *known |= !isnan(*value);
    else if (!*known)
        *value = NAN;
}

static void of_count(const Walk *walk, size_t bed, size_t column, size_t offset, double *value)
{
    (void)column;
    size_t *count = (size_t *)((char *)&walk->fits->beds.items[bed] + offset);
    if (walk->reading)
        *count = *value >= 0 && *value < 1e9 ? (size_t)*value : 0;
    *value = (double)*count;
}

/* J comes first, and its values count the points. */
static void of_point(const Walk *walk, size_t bed, size_t k, size_t offset, double *value)
{
    Points *points = &walk->fits->beds.items[bed].points;
    if (walk->reading && offset == offsetof(Point, J) && k == points->count && *value > 0)
        *LIST_APPEND(*points) = (Point){.J_error = NAN, .mu_error = NAN, .phi_error = NAN};
    if (k >= points->count)
        *value = NAN;
    else
        exchange(walk, &points->items[k], offset, value);
}

static void of_flag(const Walk *walk, size_t bed, size_t k, size_t offset, double *value)
{
    const Points *points = &walk->fits->beds.items[bed].points;
    bool *flag = k < points->count ? (bool *)((char *)&points->items[k] + offset) : NULL;
    if (flag && walk->reading)
        *flag = *value == 1;
    *value = flag ? (double)*flag : NAN;
}

static void of_law(const Walk *walk, size_t law, size_t column, size_t offset, double *value)
{
    exchange(walk, &walk->fits->laws.items[law], offset + column * sizeof *value, value);
}

/* The Shields number comes first, and its values count the runs. */
static void of_run(const Walk *walk, size_t run, size_t column, size_t offset, double *value)
{
    (void)column;
    FitSet *fits = walk->fits;
    if (walk->reading && offset == offsetof(TransportRun, shields) && run == fits->runs.count &&
        *value > 0)
        *LIST_APPEND(fits->runs) = (TransportRun){0};
    if (run >= fits->runs.count)
        *value = NAN;
    else
        exchange(walk, &fits->runs.items[run], offset, value);
}

#define BY_COEFFICIENT                                                                             \
    {                                                                                              \
        "bed", "coefficient"                                                                       \
    }
#define BY_POINT                                                                                   \
    {                                                                                              \
        "bed", "point"                                                                             \
    }

/* clang-format off */
static const Item ITEMS[] = {
    {{"J_creep_min", {0}, "1", "lower end of the full range"}, offsetof(FitSet, J_creep_min), of_fit_set},
    {{"J_min", {0}, "1", "lower end of the flow range"}, offsetof(FitSet, J_min), of_fit_set},
    {{"J_max", {0}, "1", "upper end of both ranges"}, offsetof(FitSet, J_max), of_fit_set},
    {{"confidence", {0}, "1", "level of the intervals"}, offsetof(FitSet, confidence), of_fit_set},
    {{"value", BY_COEFFICIENT, "1", "NaN if undetermined"}, offsetof(Estimate, value), of_estimate},
    {{"error", BY_COEFFICIENT, "1", "standard error"}, offsetof(Estimate, error), of_estimate},
    {{"low", BY_COEFFICIENT, "1", "of the interval"}, offsetof(Estimate, interval.low), of_estimate},
    {{"high", BY_COEFFICIENT, "1", "of the interval"}, offsetof(Estimate, interval.high), of_estimate},
    {{"origin", BY_COEFFICIENT, "1", "0 undetermined, 1 fitted, 2 fixed, 3 measured, 4 predicted"},
     0, of_origin},
    {{"curve", BY_COEFFICIENT, "1", "the best curve, determined or not"}, offsetof(BedFit, curve), of_bed},
    {{"r2", {"bed", "score"}, "1", "R squared about the bed's own fit"}, offsetof(BedFit, own), of_bed},
    {{"flow_points", {"bed"}, "1", "points in the flow range"}, offsetof(BedFit, flow_count), of_count},
    {{"creep_points", {"bed"}, "1", "other points in the full range"},
     offsetof(BedFit, creep_count), of_count},
    {{"blocks", {"bed"}, "1", "blocks behind the intervals"}, offsetof(BedFit, block_count), of_count},
    {{"J", BY_POINT, "1", "viscous number"}, offsetof(Point, J), of_point},
    {{"mu", BY_POINT, "1", "friction coefficient"}, offsetof(Point, mu), of_point},
    {{"phi", BY_POINT, "1", "volume fraction"}, offsetof(Point, phi), of_point},
    {{"z", BY_POINT, "as in the input", "height"}, offsetof(Point, z), of_point},
    {{"noisy", BY_POINT, "1", "1 if the shear rate is noise"}, offsetof(Point, noisy), of_flag},
    {{"law_value", {"law", "coefficient"}, "1", "published coefficient"},
     offsetof(PublishedLaw, intercept), of_law},
    {{"law_slope", {"law", "coefficient"}, "1", "plus this times phi_m"},
     offsetof(PublishedLaw, slope), of_law},
    {{"law_J", {"law", "end"}, "1", "range of its data"}, offsetof(PublishedLaw, J_range), of_law},
    {{"law_phi_m", {"law", "end"}, "1", "range of a correlation"},
     offsetof(PublishedLaw, phi_m_range), of_law},
};

static const Item SINCE_FORMAT_2[] = {
    {{"rms_flow", {"bed"}, "1", "rms error of ln mu in the flow range"},
     offsetof(BedFit, own.rms[RMS_FLOW]), of_bed},
    {{"rms_creep", {"bed"}, "1", "and below it"}, offsetof(BedFit, own.rms[RMS_CREEP]), of_bed},
    {{"J_error", BY_POINT, "1", "standard error of J"}, offsetof(Point, J_error), of_point},
    {{"mu_error", BY_POINT, "1", "standard error of mu"}, offsetof(Point, mu_error), of_point},
    {{"reversed", BY_POINT, "1", "1 if the shear rate is clearly negative"},
     offsetof(Point, reversed), of_flag},
};

#define OF_RUN(member, description) \
    {{"run_" #member, {"run"}, "1", description}, offsetof(TransportRun, member), of_run}

static const Item SINCE_FORMAT_3[] = {
    OF_RUN(shields, "Shields number of each run, pooled or not"),
    OF_RUN(flux, "its flux_viscous"),
    OF_RUN(flux_error, "standard error of that"),
    OF_RUN(depth, "its mobile_depth"),
    OF_RUN(depth_error, "standard error of that"),
    OF_RUN(moving, "whether its bed moves"),
    OF_RUN(relative_gradient, "its relative_gradient"),
    OF_RUN(recipe, "its recipe"),
};

#define OF_ESTIMATE(name, member, description) \
    {{name, BY_COEFFICIENT, "1", description}, offsetof(Estimate, member), of_estimate}

static const Item SINCE_FORMAT_4[] = {
    {{"phi_error", BY_POINT, "1", "standard error of phi"}, offsetof(Point, phi_error), of_point},
    OF_ESTIMATE("joint", joint, "the value if flow and creep are fitted together"),
    OF_ESTIMATE("misfit_J_low", misfit.J.low, "where the points leave the law; NaN if nowhere"),
    OF_ESTIMATE("misfit_J_high", misfit.J.high, "the upper end of that range"),
    OF_ESTIMATE("misfit_excess", misfit.excess, "of those points over the law of the others"),
    OF_ESTIMATE("without_misfit", misfit.without, "the value without those points"),
};
/* clang-format on */

static size_t axis_length(const Walk *walk, const char *axis)
{
    const size_t lengths[] = {walk->fits->beds.count,
                              walk->fits->laws.count,
                              walk->most_points,
                              COEFFICIENT_COUNT,
                              SCORE_COUNT,
                              2,
                              walk->runs};
    return axis ? lengths[text_choice("bed|law|point|coefficient|score|end|run", axis)] : 1;
}

static void walk_item(const Walk *walk, const Item *item)
{
    const char *const *axes = item->netcdf.axes;
    const size_t rows = axis_length(walk, axes[0]), columns = axis_length(walk, axes[1]);
    const Shape shape = {(axes[0] != NULL) + (axes[1] != NULL), {rows, columns}};
    double *values = walk->reading
                         ? data_load(walk->file, item->netcdf.name, H5T_NATIVE_DOUBLE, shape)
                         : memory_new(rows * columns, sizeof *values);
    for (size_t i = 0; values && i < rows * columns; i++)
        item->at(walk, i / columns, i % columns, item->offset, &values[i]);
    if (!walk->reading)
        netcdf_put(walk->file, &item->netcdf, H5T_NATIVE_DOUBLE, shape, values);
    free(values);
}

/* The texts at `offset` in each of `count` records. */
static void walk_texts(const Walk *walk, NetcdfVariable netcdf, void *records, size_t count,
                       size_t size, size_t offset)
{
    char **texts = memory_new(count + 1, sizeof *texts);
    for (size_t i = 0; i < count; i++) {
        char **member = (char **)((char *)records + i * size + offset);
        if (walk->reading)
            *member = netcdf_get_text(walk->file, netcdf.name, i);
        texts[i] = printable_text(*member ? *member : ""); /* HDF5 calls it UTF-8 */
    }
    if (!walk->reading)
        netcdf_put_texts(walk->file, &netcdf, (const char *const *)texts, count);
    for (size_t i = 0; i < count; i++)
        free(texts[i]);
    free(texts);
}

/* Only a file with a caveat has the variable. */
static void walk_caveats(const Walk *walk)
{
    const NetcdfVariable netcdf = {"caveat", {"bed"}, "1", "of the law that predicted it"};
    BedFit *beds = walk->fits->beds.items;
    const size_t count = walk->fits->beds.count;
    bool any = walk->reading && data_exists(walk->file, netcdf.name);
    for (size_t b = 0; b < count; b++)
        any |= beds[b].caveat != NULL;
    if (any)
        walk_texts(walk, netcdf, beds, count, sizeof *beds, offsetof(BedFit, caveat));
    for (size_t b = 0; b < count && walk->reading; b++)
        if (beds[b].caveat && !*beds[b].caveat) {
            free(beds[b].caveat);
            beds[b].caveat = NULL;
        }
}

/* A variable that a file lacks is unknown, so the list of parameters may grow. */
static void walk_condition(const Walk *walk, const char *name, size_t offset)
{
    const FitSet *fits = walk->fits;
    char *variable = memory_text("parameter_%s", name);
    const Item item = {{variable, {"bed"}, "as in its run", "of its run; NaN if unknown"},
                       offsetof(BedFit, conditions) + offset,
                       of_condition};
    if (!walk->reading || data_exists(walk->file, variable))
        walk_item(walk, &item);
    else
        for (size_t b = 0; b < fits->beds.count; b++)
            of_condition(walk, b, 0, item.offset, &(double){NAN});
    free(variable);
}

static void walk_conditions(const Walk *walk)
{
    bool any = walk->reading;
    for (size_t b = 0; b < walk->fits->beds.count; b++)
        any |= walk->fits->beds.items[b].conditions.known;
    if (!any)
        return;
    walk_condition(walk, "reynolds", offsetof(Conditions, reynolds));
    walk_condition(walk, "shields", offsetof(Conditions, shields));
    for (size_t i = 0; PARAMETERS[i].name; i++)
        walk_condition(walk, PARAMETERS[i].name, offsetof(Conditions, value) + i * sizeof(double));
}

static void walk_fit_set(const Walk *walk)
{
    const FitSet *fits = walk->fits;
    static const struct {
        NetcdfVariable netcdf;
        size_t offset;
    } LAW_TEXTS[] = {{{"law", {"law"}, "1", "published law"}, offsetof(PublishedLaw, name)},
                     {{"law_label", {"law"}, "1", "for a legend"}, offsetof(PublishedLaw, label)},
                     {{"law_citation", {"law"}, "1", "source"}, offsetof(PublishedLaw, citation)}};
    walk_texts(walk, (NetcdfVariable){"bed", {"bed"}, "1", "input"}, fits->beds.items,
               fits->beds.count, sizeof(BedFit), offsetof(BedFit, name));
    walk_caveats(walk);
    for (size_t i = 0; i < LENGTH(LAW_TEXTS); i++)
        walk_texts(walk, LAW_TEXTS[i].netcdf, fits->laws.items, fits->laws.count,
                   sizeof(PublishedLaw), LAW_TEXTS[i].offset);
    for (size_t i = 0; i < LENGTH(ITEMS); i++)
        walk_item(walk, &ITEMS[i]);
    if (walk->file->format < 2)
        return;
    for (size_t i = 0; i < LENGTH(SINCE_FORMAT_2); i++)
        walk_item(walk, &SINCE_FORMAT_2[i]);
    for (size_t i = 0; i < LENGTH(SINCE_FORMAT_3) && walk->file->format >= 3; i++)
        walk_item(walk, &SINCE_FORMAT_3[i]);
    for (size_t i = 0; i < LENGTH(SINCE_FORMAT_4) && walk->file->format >= 4; i++)
        walk_item(walk, &SINCE_FORMAT_4[i]);
    walk_conditions(walk);
    for (const Finding *finding = FINDINGS; finding->name && finding->since <= walk->file->format;
         finding++)
        walk_item(walk, &(Item){{finding->name, {"bed"}, "1", finding->description},
                                offsetof(BedFit, findings) + finding->offset,
                                of_bed});
}

static void put_numbered_axis(StoreFile *file, const char *name, const char *description,
                              size_t length)
{
    int64_t *numbers = memory_new(length, sizeof *numbers);
    for (size_t k = 0; k < length; k++)
        numbers[k] = (int64_t)k;
    netcdf_put(file, &(NetcdfVariable){name, {name}, "1", description}, H5T_NATIVE_INT64,
               (Shape){1, {length}}, numbers);
    free(numbers);
}

void fit_set_write(StoreFile *file, const FitSet *fits)
{
    Walk walk = {file, (FitSet *)fits, false, 1, fits->runs.count > 0 ? fits->runs.count : 1};
    for (size_t b = 0; b < fits->beds.count; b++)
        if (fits->beds.items[b].points.count > walk.most_points)
            walk.most_points = fits->beds.items[b].points.count;
    attribute_put_text(file, "/", "fitted", fits->linear ? "mu" : "ln mu");
    netcdf_put_texts(file, &(NetcdfVariable){"coefficient", {"coefficient"}, "1", "of the laws"},
                     coefficient_names, COEFFICIENT_COUNT);
    netcdf_put_texts(file, &(NetcdfVariable){"score", {"score"}, "1", "kind of R squared"},
                     score_names, SCORE_COUNT);
    netcdf_put_texts(file, &(NetcdfVariable){"end", {"end"}, "1", "of a range"},
                     (const char *const[]){"low", "high"}, 2);
    put_numbered_axis(file, "point", "a depth or a row", walk.most_points);
    put_numbered_axis(file, "run", "a run that measured a flux", walk.runs);
    walk_fit_set(&walk);
}

bool fit_set_read(StoreFile *file, FitSet *fits, Error *error)
{
    enum { MOST_NAMES = 100000 };
    char *fitted = attribute_get_text(file, "/", "fitted");
    *fits = (FitSet){.linear = strcmp(fitted, "mu") == 0};
    free(fitted);
    const size_t beds = data_length(file, "bed", 0), laws = data_length(file, "law", 0);
    if (beds == 0 || beds > MOST_NAMES || laws > MOST_NAMES)
        store_fail(file, "'bed' or 'law' has the wrong shape");
    for (size_t b = 0; b < beds && !file->failed; b++) {
        BedFit *bed = LIST_APPEND(fits->beds);
        *bed = (BedFit){.findings = findings_unknown()};
        for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
            bed->estimates[c] = estimate_without_error(NAN, ORIGIN_UNDETERMINED);
        if (file->format < 4)
            bed->findings.weighted = false;
    }
    for (size_t k = 0; k < laws && !file->failed; k++)
        *LIST_APPEND(fits->laws) = (PublishedLaw){0};
    walk_fit_set(&(Walk){file, fits, true, data_length(file, "point", 0),
                         file->format >= 3 ? data_length(file, "run", 0) : 0});
    if (!store_check(file, error))
        return false;
    fit_set_compare(fits);
    return true;
}
