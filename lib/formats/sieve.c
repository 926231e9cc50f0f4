#include "formats/sieve.h"

#include "base/number.h"
#include "text/table.h"
#include "text/text.h"
#include "text/units.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define SIZE_NAMES                                                                                 \
    "size|sieve|sievesize|sieveopening|opening|aperture|meshsize|grainsize|particlesize|diameter|" \
    "d"
#define VALUE_NAMES                                                                                \
    "retained|passing|finer|coarser|mass|weight|percentpassing|percentretained|cumulative"

typedef struct {
    double size, value; /* the pan has size 0 */
    size_t line;
} Sieve;

typedef struct {
    Sieve items[SIZES_MOST_CLASSES];
    size_t count;
} Stack;

static bool choose_columns(const Table *table, const char *choice, int *size, int *sample,
                           Error *error)
{
    if (!table_find(table, SIZE_NAMES, size, error))
        return false;
    if (*size == NO_COLUMN)
        *size = 0;
    if (choice)
        return table_select(table, choice, sample, error) &&
               (*sample != *size ||
                FAIL_USAGE(error, "column %d holds the sizes, not a sample", *size + 1));
    int candidates = 0;
    for (int k = (int)table->headings.count; k-- > 0;) {
        const char *name = table->headings.items[k].name;
        const bool labels =
            table->has_header && (!*name || text_choice("no|sieveno|mesh|phi|id|index", name) >= 0);
        if (k != *size && !labels && table_is_numeric(table, k)) {
            *sample = k;
            candidates++;
        }
    }
    if (candidates > 1)
        message_warn("taking column %d of the sieve curve, the first of %d samples: choose with "
                     "--sieve-column",
                     *sample + 1, candidates);
    return candidates > 0 || FAIL(error, "needs a column of sizes and one of masses");
}

static int sieve_compare(const void *a, const void *b)
{
    const double p = ((const Sieve *)a)->size, q = ((const Sieve *)b)->size;
    return (p > q) - (p < q);
}

static bool read_stack(const Table *table, int size, int sample, double unit, Stack *stack,
                       Error *error)
{
    const char *named = table->headings.items[size].unit;
    double metres;
    if (!unit_in_si(named, DIMENSION_LENGTH, &metres))
        return FAIL(error, "its sizes are in '%s', which is not a known length", named);
    for (size_t row = 0; row < table->rows.count; row++) {
        const char *label = table_cell(table, row, size);
        Sieve sieve = {.line = table->rows.items[row].line};
        if (text_choice("total|sum", label) >= 0) {
            message_note("line %zu of the sieve curve is a total, not a sieve", sieve.line);
            continue;
        }
        const bool pan =
            *label == '<' || text_choice("pan|rest|bottom|receiver|base|fines", label) >= 0;
        if (pan && cell_is_missing(table_cell(table, row, sample)))
            continue;
        if ((!pan && !table_finite(table, row, size, &sieve.size, error)) ||
            !table_finite(table, row, sample, &sieve.value, error))
            return false;
        if (sieve.size < 0 || sieve.value < 0)
            return FAIL(error, "line %zu: sizes and masses cannot be negative", sieve.line);
        if (stack->count + 2 >= SIZES_MOST_CLASSES)
            return FAIL(error, "has more than %d sieves", SIZES_MOST_CLASSES - 2);
        sieve.size *= *named ? 1000 * metres : unit;
        stack->items[stack->count++] = sieve;
    }
    qsort(stack->items, stack->count, sizeof(Sieve), sieve_compare);
    for (size_t i = 1; i < stack->count; i++)
        if (stack->items[i].size == stack->items[i - 1].size)
            return FAIL(error, "lines %zu and %zu are the same sieve", stack->items[i - 1].line,
                        stack->items[i].line);
    return (stack->count >= 2 && stack->items[stack->count - 2].size > 0) ||
           FAIL(error, "needs at least two sieves");
}

static bool is_whole(double value)
{
    return fabs(value - 1) < 0.011 || fabs(value - 100) < 1.1;
}

static SieveValues values_by_name(const Heading *heading)
{
    char *words = memory_text("%s %s", heading->name, heading->unit);
    const bool retained = strcasestr(words, "retain");
    const SieveValues values =
        strcasestr(words, "pass") || strcasestr(words, "finer") || strcasestr(words, "undersize")
            ? SIEVE_PASSING
        : strcasestr(words, "coarser") || strcasestr(words, "oversize") ||
                (retained && strcasestr(words, "cum"))
            ? SIEVE_COARSER
        : retained ? SIEVE_RETAINED
                   : SIEVE_AUTO;
    free(words);
    return values;
}

static bool settle_values(const Stack *stack, SieveValues *values, Error *error)
{
    bool rises = true, falls = true;
    double sum = 0, most = 0;
    for (size_t i = 0; i < stack->count; i++) {
        const Sieve *sieve = &stack->items[i];
        rises &= i == 0 || sieve->value >= sieve[-1].value;
        falls &= i == 0 || sieve->value <= sieve[-1].value;
        sum += sieve->value;
        most = fmax(most, sieve->value);
    }
    if (*values == SIEVE_AUTO && (rises || falls) && is_whole(most) && !is_whole(sum))
        *values = rises ? SIEVE_PASSING : SIEVE_COARSER;
    else if (*values == SIEVE_AUTO && (rises || falls) && !(is_whole(sum) && !is_whole(most)))
        return FAIL(
            error,
            "its values could be masses on each sieve or a cumulative curve: give --sieve-values");
    else if (*values == SIEVE_AUTO)
        *values = SIEVE_RETAINED;
    if ((*values == SIEVE_PASSING && !rises) || (*values == SIEVE_COARSER && !falls))
        return FAIL(error, "its cumulative curve is not monotonic; see --sieve-values");
    return most > 0 || FAIL(error, "holds no mass");
}

/* A cumulative curve is in fractions or in per cent, unless it goes beyond. */
static void make_classes(const Stack *stack, SieveValues values, SizeClasses *masses)
{
    const bool has_pan = stack->items[0].size == 0;
    const Sieve *sieves = stack->items + has_pan;
    const size_t n = stack->count - has_pan;
    const double most = fmax(stack->items[0].value, sieves[n - 1].value);
    const double whole = is_whole(most) || most > 100 || (has_pan && values == SIEVE_COARSER) ? most
                         : most < 1                                                           ? 1
                                                                                              : 100;
    *masses = (SizeClasses){0};
    for (size_t i = 0; i <= n; i++) {
        SizeClass grade = {
            i > 0 ? sieves[i - 1].size : sieves[0].size * sieves[0].size / sieves[1].size,
            i < n ? sieves[i].size : sieves[n - 1].size * sieves[n - 1].size / sieves[n - 2].size,
            0};
        if (values == SIEVE_RETAINED)
            grade.share = i > 0 ? sieves[i - 1].value : has_pan ? stack->items[0].value : 0;
        else if (values == SIEVE_PASSING)
            grade.share = (i < n ? sieves[i].value : whole) - (i > 0 ? sieves[i - 1].value : 0);
        else
            grade.share = (i > 0 ? sieves[i - 1].value : whole) - (i < n ? sieves[i].value : 0);
        if (grade.share > 0)
            masses->items[masses->count++] = grade;
    }
}

bool sieve_parse(const char *text, const SieveChoices *choices, SizeClasses *masses, Error *error)
{
    Table table;
    Stack stack = {0};
    int size = 0, sample = 0;
    SieveValues values = choices->values;
    bool ok = table_parse(text, SIZE_NAMES "|" VALUE_NAMES, &table, error) &&
              choose_columns(&table, choices->column, &size, &sample, error) &&
              read_stack(&table, size, sample, choices->unit, &stack, error);
    if (ok && values == SIEVE_AUTO)
        values = values_by_name(&table.headings.items[sample]);
    ok = ok && settle_values(&stack, &values, error);
    if (ok)
        make_classes(&stack, values, masses);
    table_free(&table);
    return ok;
}

bool sieve_load(const char *path, const SieveChoices *choices, SizeClasses *masses, Error *error)
{
    char *text = text_load(path, error);
    const bool ok = text && sieve_parse(text, choices, masses, error);
    free(text);
    return ok || FAIL_IN(error, "%s", path);
}

bool mixture_parse(const char *text, SizeClasses *masses, Error *error)
{
    *masses = (SizeClasses){0};
    for (const char *rest = text; *rest; rest += strspn(rest, ", ")) {
        SizeClass grade;
        if (masses->count == SIZES_MOST_CLASSES || !number_scan(rest, &grade.lower, &rest) ||
            *rest != ':' || !number_scan(rest + 1, &grade.share, &rest) || !strchr(", ", *rest) ||
            grade.lower <= 0 || grade.share <= 0)
            return FAIL_USAGE(
                error,
                "--mixture: expected positive diameters and masses such as 10:0.3,20:0.7, not '%s'",
                text);
        grade.upper = grade.lower;
        masses->items[masses->count++] = grade;
    }
    return true;
}
