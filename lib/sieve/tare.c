/* Sieves that were weighed empty and then full. The numbers show this in any language: one column
 * varies little, and another is never below it. */
#include "sieve/internal.h"
#include "text/text.h"

#include <math.h>
#include <string.h>

/* The heaviest sieve of a stack over the lightest. */
#define MOST_TARE_RATIO 3.0

/* Of a sieve's mass: what two weighings of it may differ by. */
#define WEIGHING_ERROR 0.002

static bool may_be_masses(const Table *table, int column)
{
    const Heading *heading = table_heading(table, column);
    return sieve_is_weighed(heading) ||
           (!unit_is_known(heading->unit) && !sieve_is_per_cent(heading) &&
            sieve_size_rank(heading) <= SIZES_BY_HINT && !sieve_unit_named(heading).scale);
}

/* The largest value over the smallest; infinite unless all are positive. */
static double ratio_in(const Table *table, int column)
{
    double least = INFINITY, most = 0;
    for (size_t row = 0; row < table->rows.count && least > 0; row++) {
        least = fmin(least, table_value(table, row, column));
        most = fmax(most, table_value(table, row, column));
    }
    return least > 0 && most > 0 ? most / least : INFINITY;
}

bool tare_lies_under(const Table *table, int tare, int gross)
{
    size_t heavier = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        const double empty = table_value(table, row, tare), full = table_value(table, row, gross);
        if (full < (1 - WEIGHING_ERROR) * empty)
            return false;
        heavier += full > empty;
    }
    return heavier > 0 && may_be_masses(table, gross) && ratio_in(table, gross) > 1;
}

static bool is_weighing(const Table *table, int tare, int gross)
{
    const Heading *empty = table_heading(table, tare), *full = table_heading(table, gross);
    if (!tare_lies_under(table, tare, gross) || !may_be_masses(table, tare) ||
        sieve_says_net(full) || sieve_says_net(empty))
        return false;
    double tares = 0, all = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        tares += fmax(0, table_value(table, row, tare));
        all += fmax(0, table_value(table, row, gross));
    }
    if (sieve_says_tare(empty))
        return tares > 0;
    /* Without a unit, a column may as well number the samples. */
    return ratio_in(table, tare) < MOST_TARE_RATIO && !sieve_values_named(empty) &&
           !sieve_is_cumulative(full) && sieve_values_named(full) <= SIEVE_RETAINED &&
           (sieve_basis_named(empty) == BASIS_MASS || 2 * tares > all);
}

static bool is_difference(const Table *table, const Weighing *weighing, int column)
{
    size_t agree = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        const double full = table_value(table, row, weighing->gross);
        const double miss =
            full - table_value(table, row, weighing->tare) - table_value(table, row, column);
        if (fabs(miss) > WEIGHING_ERROR * full)
            return false;
        agree += !isnan(miss);
    }
    return 2 * agree > table->rows.count && column != weighing->tare;
}

/* Tare and net add up to the gross either way round. The tare is the one that varies less. */
static void find_net(const Table *table, Weighing *weighing)
{
    weighing->net = NO_COLUMN;
    for (int k = 0; k < table_width(table) && weighing->net == NO_COLUMN; k++)
        weighing->net = is_difference(table, weighing, k) ? k : NO_COLUMN;
    if (weighing->net != NO_COLUMN && !sieve_says_tare(table_heading(table, weighing->tare)) &&
        ratio_in(table, weighing->net) < ratio_in(table, weighing->tare))
        *weighing = (Weighing){weighing->gross, .tare = weighing->net, .net = weighing->tare};
}

bool tare_find(const Table *table, int sizes, int column, Weighing *weighing)
{
    for (int k = 0; k < table_width(table); k++) {
        const bool is_gross = is_weighing(table, k, column);
        if (k == sizes || (!is_gross && !is_weighing(table, column, k)))
            continue;
        *weighing = (Weighing){.gross = is_gross ? column : k, .tare = is_gross ? k : column};
        find_net(table, weighing);
        return weighing->net != column;
    }
    return false;
}

/* "250 g"; NaN for any other choice. */
static double chosen_mass(const char *choice, const char **unit)
{
    double mass;
    if (!choice || !number_scan(choice, &mass, unit))
        return NAN;
    *unit += strspn(*unit, " ");
    return mass >= 0 && text_choice(MASS_UNITS, *unit) >= 0 ? mass : NAN;
}

bool tare_is_mass(const char *choice)
{
    const char *unit;
    return !isnan(chosen_mass(choice, &unit));
}

bool tare_is_in_table(const char *choice)
{
    return choice && text_choice("none", choice) < 0 && !tare_is_mass(choice);
}

bool tare_subtract(const Sample *sample, const SieveCells *cells, double *amount, Error *error)
{
    const char *unit = sample->tare ? sample->tare->unit : "", *own = sample->amount->unit;
    const double tare =
        sample->tare ? cell_value(cells->tare) : chosen_mass(sample->choices->tare, &unit);
    if (isnan(*amount) || (isnan(tare) && !sample->tare))
        return true;
    if (isnan(tare))
        return FAIL(error, "line %zu: the tare '%.40s' is not a number", cells->line, cells->tare);
    if (unit_is_known(unit) && unit_is_known(own) && text_choice(own, unit) < 0)
        return FAIL(error, "the tare is in %s, but %s is in %s", unit, sample->amounts.text, own);
    if (*amount < (1 - WEIGHING_ERROR) * tare)
        return FAIL(error, "line %zu: %g is less than its tare, %g; see --sieve-tare", cells->line,
                    *amount, tare);
    if (*amount < tare)
        table_warn(sample->table, "line %zu: %g is just under its tare, and counts as empty",
                   cells->line, *amount);
    *amount = fmax(0, *amount - tare);
    return true;
}

bool tare_check_absent(const Sample *sample, const Stack *stack, Error *error)
{
    enum { ENOUGH_SIEVES = 4 };
    double least = INFINITY, most = 0, sum = 0;
    for (const Sieve *sieve = stack->items; sieve < stack->items + stack->count; sieve++) {
        least = fmin(least, sieve->amount);
        most = fmax(most, sieve->amount);
        sum += fmax(0, sieve->amount);
    }
    const bool flat =
        stack->count >= ENOUGH_SIEVES && most < MOST_TARE_RATIO * least && !sieve_is_whole(sum);
    const bool named = sieve_says_gross(sample->amount);
    if (!(least > 0) || !(flat || named) || sieve_is_per_cent(sample->amount) ||
        sieve_basis_named(sample->amount) == BASIS_NUMBER)
        return true;
    const Phrase advice =
        phrase("no value in %.150s is under %g; if they include the sieve or a dish, subtract that "
               "with --sieve-tare, or else give --sieve-tare none",
               sample->amounts.text, least);
    if (flat && named)
        return FAIL(error, "%s", advice.text);
    table_warn(sample->table, "%s", advice.text);
    return true;
}
