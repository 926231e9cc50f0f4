/* From the cells of a sample to sizes in mm and their amounts. */
#include "sieve/internal.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static bool read_size(const char *cell, Scale scale, Sieve *sieve, Error *error)
{
    Label label;
    if (cell_is_pan(cell))
        return true;
    if (!label_parse(cell, &label))
        return FAIL(error,
                    "line %zu: '%.40s' is not a size: leave it out with --table-lines, or choose "
                    "with --sieve-sizes",
                    sieve->line, cell);
    scale = scale_of_label(&label, scale);
    /* "-200" is what passes sieve 200, and "> 4 phi" is finer than 4 phi. */
    if (scale.unit.scale == SCALE_SIEVE_NUMBER && label.value < 0)
        label = (Label){.value = -label.value, .relation = LABEL_BELOW};
    if (scale.unit.scale == SCALE_PHI &&
        (label.relation == LABEL_BELOW || label.relation == LABEL_ABOVE))
        label.relation = label.relation == LABEL_BELOW ? LABEL_ABOVE : LABEL_BELOW;
    const double one = scale_to_mm(label.value, scale);
    const double other = label.relation == LABEL_BETWEEN ? scale_to_mm(label.other, scale) : one;
    sieve->relation = label.relation;
    sieve->size = fmin(one, other);
    sieve->upper = fmax(one, other);
    if (!isnan(one + other))
        return true;
    return scale.unit.scale == SCALE_SIEVE_NUMBER
               ? FAIL(error,
                      "line %zu: '%.40s' is not an ASTM sieve number; if it is a length, give "
                      "--sieve-unit",
                      sieve->line, cell)
               : FAIL(error, "line %zu: a size cannot be %.40s", sieve->line, cell);
}

/* With a column for each end of a class, the outermost may lack one. */
static bool read_ends(const Sample *sample, const SieveCells *cells, Scale scale, Sieve *sieve,
                      Error *error)
{
    const bool has_own = !cell_is_missing(cells->size);
    const bool has_other = !cell_is_missing(cells->other_size) && !cell_infinity(cells->other_size);
    Sieve other = *sieve;
    if (((has_own || !has_other) && !read_size(cells->size, scale, sieve, error)) ||
        (has_other && !read_size(cells->other_size, scale, &other, error)))
        return false;
    if (has_own && has_other) {
        sieve->upper = fmax(sieve->size, other.size);
        sieve->size = fmin(sieve->size, other.size);
        sieve->relation = LABEL_BETWEEN;
    } else if (has_other) {
        const bool lacks_lower =
            (sieve_edge_named(sample->size) == CLASS_EDGE_LOWER) != (scale.unit.scale == SCALE_PHI);
        *sieve = other;
        sieve->relation = lacks_lower ? LABEL_BELOW : LABEL_ABOVE;
    }
    if (sieve->relation == LABEL_BETWEEN && sieve->size == 0) {
        sieve->size = sieve->upper;
        sieve->relation = LABEL_BELOW;
    }
    return true;
}

static bool read_amount(const char *cell, SieveValues values, Sieve *sieve, Error *error)
{
    sieve->amount = cell_value(cell);
    if (cell_is_missing(cell) ||
        (values == SIEVE_PERCENTILES && percentile_parse(cell, &sieve->amount)))
        return true;
    if (isnan(cell_value(cell)))
        return FAIL(error, "line %zu: '%.40s' is not a number", sieve->line, cell);
    return (sieve->amount >= 0 && sieve->amount < 1e100) ||
           FAIL(error, "line %zu: a mass cannot be %.40s", sieve->line, cell);
}

/* "<2" comes before "2", and that before ">2". */
static int sieve_compare(const void *a, const void *b)
{
    static const int PLACE[] = {
        [LABEL_BELOW] = 0, [LABEL_AT] = 1, [LABEL_BETWEEN] = 2, [LABEL_ABOVE] = 3};
    const Sieve *p = a, *q = b;
    if (p->size != q->size)
        return p->size < q->size ? -1 : 1;
    return PLACE[p->relation] - PLACE[q->relation];
}

/* A size like "1.400" beside one like "710"; NULL if there is none. */
static const char *find_thousands(const Sample *sample)
{
    const char *found = NULL;
    bool has_hundreds = false;
    for (size_t i = 0; i < sample->cells.count; i++) {
        const char *cell = sample->cells.items[i].size;
        char *number = memory_text("%.*s", (int)strcspn(cell, " "), cell);
        has_hundreds |= strlen(number) == 3 && !strpbrk(number, ".,") && cell_is_number(number);
        found = !found && number_may_be_grouped(number) ? cell : found;
        free(number);
    }
    return has_hundreds ? found : NULL;
}

/* Sieves are stacked in order, so sizes that are not have probably been misread. */
static bool check_order(const Sample *sample, const Stack *stack, Error *error)
{
    const Sieve *last = NULL;
    int direction = 0;
    for (const Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++) {
        if (sieve->size == 0 || sieve->relation == LABEL_BELOW || sieve->relation == LABEL_ABOVE)
            continue;
        const int step = last ? sieve_compare(sieve, last) : 0;
        last = sieve;
        if (step * direction >= 0) {
            direction = step ? step : direction;
            continue;
        }
        const char *thousands = find_thousands(sample);
        if (thousands)
            return FAIL(error,
                        "line %zu: the sizes are out of order; if '%s' has thousands, give "
                        "--decimal-mark, or else sort the rows",
                        sieve->line, thousands);
        table_warn(sample->table,
                   "line %zu: the sizes in %s are out of order; check them, or choose others with "
                   "--sieve-sizes; " IF_GRAINS,
                   sieve->line, sample->sizes.text);
        break;
    }
    return true;
}

/* Sizes that were drawn by chance come in close pairs, between wider gaps. */
static bool is_crowded(const Stack *stack)
{
    size_t pairs = 0;
    for (const Sieve *sieve = stack->items; sieve + 2 < stack->items + stack->count; sieve++) {
        const double gap = sieve[1].size - sieve->size;
        pairs += gap > 0 && gap < 0.01 * sieve->size && sieve[2].size - sieve[1].size > 3 * gap &&
                 sieve->relation == LABEL_AT;
    }
    return pairs >= 3;
}

/* A last row without a size may be the pan or a total. */
static bool is_total(const Stack *stack, const SieveCells *cells)
{
    double sum = 0;
    for (size_t i = 0; i < stack->count; i++)
        sum += isnan(stack->items[i].amount) ? 0 : stack->items[i].amount;
    return sum > 0 && cell_is_missing(cells->size) &&
           fabs(cell_value(cells->amount) - sum) <= 0.005 * sum;
}

bool stack_read(const Sample *sample, Stack *stack, Error *error)
{
    const SieveValues values = sample->choices->values;
    Scale scale;
    if (!scale_find(sample, &scale, error))
        return false;
    *stack = (Stack){.unit = scale_name(sample, scale)};
    const SieveCells *bare = NULL; /* the largest value without a per cent sign */
    for (size_t i = 0; i < sample->cells.count; i++) {
        const SieveCells *cells = &sample->cells.items[i];
        Sieve sieve = {.line = cells->line};
        if (i + 1 == sample->cells.count && is_total(stack, cells)) {
            table_note(sample->table, "line %zu is a total, and is left out", sieve.line);
            continue;
        }
        if (cell_is_missing(cells->amount) &&
            (cell_is_missing(cells->size) || cell_is_pan(cells->size)))
            continue;
        if (*cells->size == '#' && sieve_unit_named(sample->size).scale == SCALE_LENGTH)
            return FAIL(error,
                        "line %zu: '%.40s' stands among lengths: give its opening, or leave it out "
                        "with --table-lines",
                        sieve.line, cells->size);
        if (!read_ends(sample, cells, scale, &sieve, error) ||
            !read_amount(cells->amount, values, &sieve, error) ||
            !tare_subtract(sample, cells, &sieve.amount, error))
            return false;
        if (strchr(cells->amount, '%') && cell_is_number(cells->amount))
            stack->has_signs = true;
        else if (sieve.amount > 0 && !(bare && cell_value(bare->amount) > sieve.amount))
            bare = cells;
        if (stack->count + 2 >= SIZES_MOST_CLASSES)
            return FAIL(error, "has more than %d sieves; " IF_GRAINS, SIZES_MOST_CLASSES - 2);
        stack->items[stack->count++] = sieve;
    }
    if (stack->has_signs && bare && cell_value(bare->amount) > 1)
        return FAIL(error,
                    "line %zu: '%.40s' has no per cent sign, though other values have: give all or "
                    "none one",
                    bare->line, bare->amount);
    Stack as_written = *stack;
    qsort(stack->items, stack->count, sizeof(Sieve), sieve_compare);
    for (const Sieve *sieve = stack->items + 1; sieve < stack->items + stack->count; sieve++)
        if (sieve_compare(sieve - 1, sieve) == 0)
            return FAIL(error,
                        "lines %zu and %zu are the same sieve in %s: choose others with "
                        "--sieve-sizes, or one sample with --table-lines; " IF_GRAINS,
                        sieve[-1].line, sieve->line, sample->sizes.text);
    if (!values && is_crowded(stack))
        return FAIL(error,
                    "the sizes in %s lie closer than sieves do; " IF_GRAINS
                    ", or else --sieve-values retained",
                    sample->sizes.text);
    return sample->table->unfolded || check_order(sample, &as_written, error);
}
