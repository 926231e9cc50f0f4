/* Finds a sample in a table with a column for each, or with a column that names the sample of every
 * row. */
#include "sieve/internal.h"

#include <math.h>
#include <string.h>

static bool holds_sizes(const Table *table, int column)
{
    size_t sizes = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        sizes += cell_is_size(table_cell(table, row, column));
    return 2 * sizes > table->rows.count;
}

typedef struct {
    int size, other_size, amount, tare;
    int names;       /* tells the samples of a long table apart */
    bool tare_given; /* as a mass */
} Columns;

/* Of columns that are as good, the last before `before`, as where each sample has its own sizes. */
static int choose_sizes(const Table *table, int before)
{
    int chosen = NO_COLUMN, best = -1;
    for (int k = 0; k < table_width(table); k++) {
        const Heading *heading = table_heading(table, k);
        const int rank = sieve_size_rank(heading);
        const bool ids =
            rank <= SIZES_BY_NO && table_counts_rows(table, k) && table->headings.count > 2;
        const bool repeated = chosen != NO_COLUMN && rank > 0 && k < before &&
                              strcmp(heading->text, table_heading(table, chosen)->text) == 0;
        if ((rank > best || repeated) && k != before && !ids && holds_sizes(table, k) &&
            (rank > 0 || (sieve_amount_rank(heading) == 0 && !sieve_names_samples(heading)))) {
            chosen = k;
            best = rank;
        }
    }
    return chosen;
}

static int find_other_end(const Table *table, int size)
{
    const ClassEdge own = sieve_edge_named(table_heading(table, size));
    for (int k = 0; k < table_width(table) && (own == CLASS_EDGE_LOWER || own == CLASS_EDGE_UPPER);
         k++) {
        const Heading *heading = table_heading(table, k);
        if (sieve_edge_named(heading) ==
                (own == CLASS_EDGE_LOWER ? CLASS_EDGE_UPPER : CLASS_EDGE_LOWER) &&
            sieve_size_rank(heading) > 0 &&
            strcmp(heading->unit, table_heading(table, size)->unit) == 0)
            return k;
    }
    return NO_COLUMN;
}

/* A spreadsheet may name a sample in its first row only. */
static const char *name_at(const Table *table, size_t row, int column, const char *above)
{
    return *table_cell(table, row, column) ? table_cell(table, row, column) : above;
}

/* The rows that share the first row's name in this column; 0 if a size recurs among them. */
static size_t first_group(const Table *table, int column, int size)
{
    const char *first = table_cell(table, 0, column), *name = first, *sizes[SIZES_MOST_CLASSES];
    size_t count = 0;
    for (size_t row = 0; row < table->rows.count; row++) {
        name = name_at(table, row, column, name);
        if (strcmp(name, first) != 0)
            continue;
        for (size_t i = 0; i < count; i++)
            if (i + 1 == SIZES_MOST_CLASSES || strcmp(sizes[i], table_cell(table, row, size)) == 0)
                return 0;
        sizes[count++] = table_cell(table, row, size);
    }
    return count;
}

static int find_names(const Table *table, const Columns *columns)
{
    size_t repeats = 0, best = 0;
    for (size_t row = 0; row < table->rows.count; row++)
        repeats +=
            strcmp(table_cell(table, row, columns->size), table_cell(table, 0, columns->size)) == 0;
    int chosen = NO_COLUMN;
    for (int k = 0; k < table_width(table); k++) {
        const bool named = sieve_names_samples(table_heading(table, k));
        if (k == columns->size || k == columns->amount ||
            sieve_amount_rank(table_heading(table, k)) > 0 ||
            (repeats == 1 && (!named || table_is_numeric(table, k))))
            continue;
        const size_t group = first_group(table, k, columns->size);
        if (group > 1 && (repeats == 1 || 2 * group * repeats > table->rows.count) &&
            2 * group + named > best) {
            best = 2 * group + named;
            chosen = k;
        }
    }
    return chosen;
}

/* In a list of grains sizes may recur, so only a heading or the chosen name tells. */
static int find_names_of_grains(const Table *table, const char *wanted, int size)
{
    for (int k = 0; k < table_width(table); k++) {
        const bool named = sieve_names_samples(table_heading(table, k));
        const char *sought = wanted ? wanted : table_cell(table, 0, k);
        size_t count = 0;
        for (size_t row = 0; k != size && (wanted || named) && row < table->rows.count; row++)
            count += strcmp(table_cell(table, row, k), sought) == 0;
        if (count > 1 && (wanted || count < table->rows.count))
            return k;
    }
    return NO_COLUMN;
}

static bool may_hold_values(const Table *table, const Columns *columns, int k)
{
    const Heading *heading = table_heading(table, k);
    const bool ids = table_counts_rows(table, k) && k < columns->size;
    return k != columns->size && k != columns->names && !ids && table_is_numeric(table, k) &&
           sieve_size_rank(heading) == 0 &&
           (unit_metres(heading->unit) == 0 || sieve_density_named(heading) == SIEVE_DENSITY) &&
           (*heading->text || !table->header_line);
}

static bool may_be_amounts(const Table *table, const Columns *columns, int k)
{
    const Heading *heading = table_heading(table, k);
    if (!may_hold_values(table, columns, k))
        return false;
    if (columns->tare != NO_COLUMN)
        return tare_lies_under(table, columns->tare, k);
    return (columns->tare_given || !sieve_is_bookkeeping(heading)) && !sieve_is_limit(heading);
}

static void warn_of_rivals(const Table *table, const Columns *columns, bool gross)
{
    const Heading *chosen = table_heading(table, columns->amount);
    int count = 1;
    for (int k = 0; k < table_width(table); k++) {
        const Heading *other = table_heading(table, k);
        const bool alike = sieve_values_named(other) == sieve_values_named(chosen) &&
                           sieve_basis_named(other) == sieve_basis_named(chosen) &&
                           strcmp(other->unit, chosen->unit) == 0;
        count += k != columns->amount && may_be_amounts(table, columns, k) &&
                 (alike || sieve_amount_rank(other) == 0) &&
                 (gross || count > 1 || !tare_find(table, columns->size, k, &(Weighing){0}));
    }
    if (count > 1)
        table_warn(table, "taking %s, of %d that could be samples: choose with --sieve-column",
                   table_column(table, columns->amount).text, count);
}

/* Stops if it is `sure` that the values include the sieves, and otherwise warns. */
static bool advise_of_tare(const Table *table, const Weighing *weighing, bool sure, Error *error)
{
    const Phrase advice =
        phrase("%.60s seems to include the tare in %.60s: subtract it with --sieve-column %d "
               "--sieve-tare %d, or else give --sieve-tare none",
               table_column(table, weighing->gross).text, table_column(table, weighing->tare).text,
               weighing->gross + 1, weighing->tare + 1);
    if (sure)
        return FAIL(error, "%s", advice.text);
    table_warn(table, "%s", advice.text);
    return true;
}

/* A form has one sample in several shapes, and any will do. Other columns may be other samples. */
static bool choose_amounts(const Table *table, const SieveChoices *choices, Columns *columns,
                           Error *error)
{
    int best = -1;
    for (int k = 0; k < table_width(table); k++)
        if (may_be_amounts(table, columns, k) &&
            sieve_amount_rank(table_heading(table, k)) > best) {
            best = sieve_amount_rank(table_heading(table, k));
            columns->amount = k;
        }
    Weighing weighing;
    bool weighed = false;
    for (int k = 0; k < table_width(table) && !choices->tare && !weighed; k++)
        weighed = (k == columns->amount || (best <= 0 && may_hold_values(table, columns, k))) &&
                  tare_find(table, columns->size, k, &weighing);
    if (weighed && weighing.net != NO_COLUMN) {
        columns->amount = weighing.net;
    } else if (weighed) {
        /* A large sample may outweigh each of its sieves. */
        const Heading *gross = table_heading(table, weighing.gross);
        const bool sure = columns->amount != weighing.gross || sieve_says_gross(gross) ||
                          !sieve_values_named(gross);
        if (!advise_of_tare(table, &weighing, sure, error))
            return false;
    }
    if (columns->amount == NO_COLUMN)
        return FAIL(error,
                    "has sizes in %s, but no plain column of masses: name one with "
                    "--sieve-column, and its tare with --sieve-tare; " IF_GRAINS,
                    table_column(table, columns->size).text);
    warn_of_rivals(table, columns, choices->tare);
    return true;
}

static bool choose_for_grains(const Table *table, const SieveChoices *choices, Columns *columns,
                              Error *error)
{
    if (choices->column || choices->tare)
        return FAIL_USAGE(error, "a list of grains has only sizes: name them with --sieve-sizes");
    const int rank = sieve_size_rank(table_heading(table, columns->size));
    if (rank == 0 && table->header_line && !choices->sizes)
        return FAIL(error, "has no column of sizes: name it with --sieve-sizes");
    int rivals = 0;
    for (int k = 0; k < table_width(table) && !choices->sizes && rank > 0; k++)
        rivals += sieve_size_rank(table_heading(table, k)) == rank;
    if (rivals > 1)
        table_warn(table, "taking %s, of %d that could be the sizes: choose with --sieve-sizes",
                   table_column(table, columns->size).text, rivals);
    columns->names = find_names_of_grains(table, choices->sample, columns->size);
    return !choices->sample || columns->names != NO_COLUMN ||
           FAIL_USAGE(error, "has no sample '%s'", choices->sample);
}

/* Columns that are named as surely, in the same unit, may be of other samples or of the wire. */
static void warn_of_other_sizes(const Table *table, const Columns *columns)
{
    const Heading *chosen = table_heading(table, columns->size);
    for (int k = 0; k < table_width(table) && !sieve_edge_named(chosen); k++) {
        const Heading *other = table_heading(table, k);
        const bool alike = sieve_size_rank(chosen) > 0 &&
                           sieve_size_rank(other) == sieve_size_rank(chosen) &&
                           !sieve_edge_named(other) && strcmp(other->text, chosen->text) != 0 &&
                           size_units_agree(sieve_unit_named(other), sieve_unit_named(chosen));
        for (size_t row = 0; alike && row < table->rows.count; row++)
            if (fabs(table_value(table, row, k) - table_value(table, row, columns->size)) > 0) {
                table_warn(table,
                           "taking the sizes in %s, and not those in %s: choose with --sieve-sizes",
                           table_column(table, columns->size).text, table_column(table, k).text);
                return;
            }
    }
}

static bool choose_for_curve(const Table *table, const SieveChoices *choices, Columns *columns,
                             Error *error)
{
    Weighing weighing;
    if (!choices->sizes && !sample_check_unfolded(table, columns->size, error))
        return false;
    if (!choices->sizes)
        warn_of_other_sizes(table, columns);
    columns->other_size = find_other_end(table, columns->size);
    columns->names = find_names(table, columns);
    if (choices->sample && columns->names == NO_COLUMN && choices->column)
        table_warn(
            table,
            "no column names samples, so --sieve-sample has no effect beside --sieve-column");
    if (choices->sample && columns->names == NO_COLUMN && !choices->column &&
        !table_select(table, choices->sample,
                      choices->values == SIEVE_PERCENTILES ? &columns->size : &columns->amount,
                      error))
        return false;
    if (columns->amount == NO_COLUMN) {
        if (!choose_amounts(table, choices, columns, error))
            return false;
    } else if (!choices->tare && tare_find(table, columns->size, columns->amount, &weighing)) {
        /* The user may know better than the numbers, but not than the headings. */
        const Heading *gross = table_heading(table, weighing.gross);
        const bool sure =
            sieve_says_gross(gross) ||
            (sieve_says_tare(table_heading(table, weighing.tare)) && !sieve_values_named(gross));
        if (!advise_of_tare(table, &weighing, sure, error))
            return false;
    }
    if (columns->amount == columns->tare)
        return FAIL_USAGE(error, "column %d cannot be both the sample and its tare",
                          columns->tare + 1);
    return (columns->amount != columns->size &&
            (choices->sizes || sieve_size_rank(table_heading(table, columns->amount)) <=
                                   sieve_size_rank(table_heading(table, columns->size)))) ||
           FAIL_USAGE(error, "column %d holds the sizes, not a sample", columns->amount + 1);
}

static bool choose_columns(const Table *table, const SieveChoices *choices, Columns *columns,
                           Error *error)
{
    *columns = (Columns){NO_COLUMN, NO_COLUMN, NO_COLUMN,
                         NO_COLUMN, NO_COLUMN, tare_is_mass(choices->tare)};
    if (choices->values == SIEVE_PERCENTILES)
        columns->amount = percentiles_column(table);
    if ((choices->column && !table_select(table, choices->column, &columns->amount, error)) ||
        (choices->sizes && !table_select(table, choices->sizes, &columns->size, error)) ||
        (tare_is_in_table(choices->tare) &&
         !table_select(table, choices->tare, &columns->tare, error)))
        return false;
    if (!choices->sizes)
        columns->size = choose_sizes(table, columns->amount);
    if (columns->size == NO_COLUMN)
        return FAIL(error, "has no column of sizes: name it with --sieve-sizes");
    if (choices->values == SIEVE_GRAINS ? !choose_for_grains(table, choices, columns, error)
                                        : !choose_for_curve(table, choices, columns, error))
        return false;
    if (!choices->sizes && sieve_size_rank(table_heading(table, columns->size)) == 0)
        table_warn(table, "%s is taken as the sizes, though %s; --sieve-sizes settles it",
                   table_column(table, columns->size).text,
                   table->header_line ? "its name is not known" : table_why_unnamed(table).text);
    return true;
}

/* A form may name the pan among its sieve numbers, and leave its opening empty. */
static const char *size_at(const Table *table, size_t row, int column)
{
    for (int k = 0; k < table_width(table) && cell_is_missing(table_cell(table, row, column)); k++)
        if (cell_is_pan(table_cell(table, row, k)))
            return table_cell(table, row, k);
    return table_cell(table, row, column);
}

bool sample_find_in_column(Sample *sample, Error *error)
{
    const Table *table = sample->table;
    const SieveChoices *choices = sample->choices;
    Columns columns;
    if (!choose_columns(table, choices, &columns, error))
        return false;
    const bool is_long = columns.names != NO_COLUMN;
    const char *name = table_cell(table, 0, columns.names), *first = name;
    const char *wanted = is_long && choices->sample ? choices->sample : name;
    for (size_t row = 0; row < table->rows.count; row++) {
        name = name_at(table, row, columns.names, name);
        if (strcmp(name, wanted) == 0)
            *LIST_APPEND(sample->cells) = (SieveCells){
                size_at(table, row, columns.size), table_cell(table, row, columns.amount),
                table_cell(table, row, columns.other_size), table_cell(table, row, columns.tare),
                table_line(table, row)};
    }
    if (sample->cells.count == 0)
        return FAIL_USAGE(error, "has no sample '%s' in %s; the first is '%s'", wanted,
                          table_column(table, columns.names).text, first);
    if (!choices->sample && sample->cells.count < table->rows.count)
        table_warn(table, "taking '%s', the first sample in %s: choose with --sieve-sample", wanted,
                   table_column(table, columns.names).text);
    sample->size = table_heading(table, columns.size);
    sample->sizes = table_column(table, columns.size);
    const int used[] = {columns.size, columns.other_size, columns.amount, columns.tare,
                        columns.names};
    sample->unused = table_unused(table, used, LENGTH(used));
    if (columns.amount == NO_COLUMN)
        return true;
    sample->amount = table_heading(table, columns.amount);
    sample->tare = columns.tare != NO_COLUMN ? table_heading(table, columns.tare) : NULL;
    if (!is_long && !sample->tare && (size_t)columns.amount < table->total.cells.count)
        sample->total = table->total.cells.items[columns.amount];
    sample->amounts = phrase(is_long ? "%.100s, sample '%.60s'" : "%.100s",
                             table_column(table, columns.amount).text, wanted);
    return true;
}
