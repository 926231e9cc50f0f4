/* One walk over the set of fits serves both writing and reading, so that the two cannot drift
 * apart. */
#include "store/fit_file.h"

#include "base/print.h"
#include "rheology/comparison.h"
#include "store/netcdf.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

/* One pass over the variables, from the set to the file or back. */
typedef struct {
    StoreFile *file;
    FitSet *fits;
    bool reading;
    /* The axes' lengths, which are at least 1. An older file may have fewer coefficients. */
    size_t most_points, runs, coefficients;
} Walk;

/* A variable, as the walk sees it: `at` exchanges one value with the set of fits. */
typedef struct {
    int since; /* the first format that has it */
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

/* clang-format off */
#define OF_SET(member, description) \
    {1, {#member, {0}, "1", description}, offsetof(FitSet, member), of_fit_set}
#define OF_ESTIMATE(since, name, member, description) \
    {since, {name, {"bed", "coefficient"}, "1", description}, offsetof(Estimate, member), of_estimate}
#define OF_BED(since, name, axis, member, at, description) \
    {since, {name, {"bed", axis}, "1", description}, offsetof(BedFit, member), at}
#define OF_POINT(since, member, at, description) \
    {since, {#member, {"bed", "point"}, "1", description}, offsetof(Point, member), at}
#define OF_LAW(name, axis, member, description) \
    {1, {name, {"law", axis}, "1", description}, offsetof(PublishedLaw, member), of_law}
#define OF_RUN(member, description) \
    {3, {"run_" #member, {"run"}, "1", description}, offsetof(TransportRun, member), of_run}

/* FINDINGS and PARAMETERS add theirs. */
static const Item ITEMS[] = {
    OF_SET(J_creep_min, "lower end of the full range"),
    OF_SET(J_min, "lower end of the flow range"),
    OF_SET(J_max, "upper end of both ranges"),
    OF_SET(confidence, "level of the intervals"),
    OF_ESTIMATE(1, "value", value, "NaN if undetermined"),
    OF_ESTIMATE(1, "error", error, "standard error"),
    OF_ESTIMATE(1, "low", interval.low, "of the interval"),
    OF_ESTIMATE(1, "high", interval.high, "of the interval"),
    OF_BED(1, "origin", "coefficient", estimates, of_origin,
           "0 undetermined, 1 fitted, 2 fixed, 3 measured, 4 predicted"),
    OF_BED(1, "curve", "coefficient", curve, of_bed, "the best curve, determined or not"),
    OF_BED(1, "r2", "score", own.r2, of_bed, "R squared about the bed's own fit"),
    OF_BED(1, "flow_points", NULL, flow_count, of_count, "points in the flow range"),
    OF_BED(1, "creep_points", NULL, creep_count, of_count, "other points in the full range"),
    OF_BED(1, "blocks", NULL, block_count, of_count, "blocks behind the intervals"),
    OF_POINT(1, J, of_point, "viscous number"),
    OF_POINT(1, mu, of_point, "friction coefficient"),
    OF_POINT(1, phi, of_point, "volume fraction"),
    {1, {"z", {"bed", "point"}, "as in the input", "height"}, offsetof(Point, z), of_point},
    OF_POINT(1, noisy, of_flag, "1 if the shear rate is noise"),
    OF_LAW("law_value", "coefficient", intercept, "published coefficient"),
    OF_LAW("law_slope", "coefficient", slope, "plus this times phi_m"),
    OF_LAW("law_J", "end", J_range, "range of its data"),
    OF_LAW("law_phi_m", "end", phi_m_range, "range of a correlation"),
    OF_BED(2, "rms_flow", NULL, own.rms_flow, of_bed, "rms error of ln mu in the flow range"),
    OF_BED(2, "rms_creep", NULL, own.rms_creep, of_bed, "and below it"),
    OF_POINT(2, J_error, of_point, "standard error of J"),
    OF_POINT(2, mu_error, of_point, "standard error of mu"),
    OF_POINT(2, reversed, of_flag, "1 if the shear rate is clearly negative"),
    OF_RUN(shields, "Shields number of each run, pooled or not"),
    OF_RUN(flux, "its flux_viscous"),
    OF_RUN(flux_error, "standard error of that"),
    OF_RUN(depth, "its mobile_depth"),
    OF_RUN(depth_error, "standard error of that"),
    OF_RUN(moving, "whether its bed moves"),
    OF_RUN(relative_gradient, "its relative_gradient"),
    OF_RUN(recipe, "its recipe"),
    OF_POINT(4, phi_error, of_point, "standard error of phi"),
    OF_ESTIMATE(4, "joint", joint, "the value if flow and creep are fitted together"),
    OF_ESTIMATE(4, "misfit_J_low", misfit.J.low, "where the points leave the law; NaN if nowhere"),
    OF_ESTIMATE(4, "misfit_J_high", misfit.J.high, "the upper end of that range"),
    OF_ESTIMATE(4, "misfit_excess", misfit.excess, "of those points over the law of the others"),
    OF_ESTIMATE(4, "without_misfit", misfit.without, "the value without those points"),
    OF_POINT(5, correlation, of_point, "of the errors of mu and J, in a rheometer"),
    {5, {"point_seed", {"bed", "point"}, "1", "of a rheometer's run"}, offsetof(Point, seed), of_point},
    OF_POINT(5, distrust, of_point, "why a rheometer's point is distrusted, as in its profiles"),
    OF_POINT(5, left_out, of_flag, "1 if it was not fitted for that reason"),
};
/* clang-format on */

static size_t axis_length(const Walk *walk, const char *axis)
{
    const size_t lengths[] = {walk->fits->beds.count,
                              walk->fits->laws.count,
                              walk->most_points,
                              walk->coefficients,
                              SCORE_COUNT,
                              2,
                              walk->runs};
    return axis ? lengths[text_choice("bed|law|point|coefficient|score|end|run", axis)] : 1;
}

static void walk_item(const Walk *walk, const Item *item)
{
    if (item->since > walk->file->format)
        return;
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
    const Item item = {1,
                       {variable, {"bed"}, "as in its run", "of its run; NaN if unknown"},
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
    for (size_t b = 0; walk->reading && b < walk->fits->beds.count; b++)
        conditions_complete(&walk->fits->beds.items[b].conditions,
                            walk->file->format > 4 ? walk->file->format : 4);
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
    walk_conditions(walk);
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        walk_item(walk, &(Item){finding->since,
                                {finding->name, {"bed"}, "1", finding->description},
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
    Walk walk = {file,
                 (FitSet *)fits,
                 false,
                 1,
                 fits->runs.count > 0 ? fits->runs.count : 1,
                 COEFFICIENT_COUNT};
    for (size_t b = 0; b < fits->beds.count; b++)
        if (fits->beds.items[b].points.count > walk.most_points)
            walk.most_points = fits->beds.items[b].points.count;
    const char *coefficient_names[COEFFICIENT_COUNT], *score_names[SCORE_COUNT];
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        coefficient_names[c] = COEFFICIENTS[c].name;
    for (size_t s = 0; s < SCORE_COUNT; s++)
        score_names[s] = SCORES[s].name;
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
        *bed = bed_unknown(NULL);
        if (file->format < 4)
            bed->findings.weighted = false;
    }
    for (size_t k = 0; k < laws && !file->failed; k++)
        *LIST_APPEND(fits->laws) = (PublishedLaw){.intercept = law_unknown(), .widest = NAN};
    const size_t coefficients = data_length(file, "coefficient", 0);
    walk_fit_set(&(Walk){file, fits, true, data_length(file, "point", 0),
                         file->format >= 3 ? data_length(file, "run", 0) : 0,
                         coefficients < COEFFICIENT_COUNT ? coefficients : COEFFICIENT_COUNT});
    if (!store_check(file, error))
        return false;
    fit_set_compare(fits);
    return true;
}
