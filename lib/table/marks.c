/* Is "1,400" a little over one, or over a thousand? The other numbers of the table tell. */
#include "table/page.h"

#include <string.h>

enum { MARKS = MARK_COMMA + 1 };

typedef struct {
    const char *cell; /* NULL if there is no such number */
    size_t line;
} Example;

typedef struct {
    Example sure[MARKS];     /* "0,5": its mark is a decimal mark */
    Example doubtful[MARKS]; /* "1,400" */
    bool padded[MARKS];      /* one of those ends in 0 */
    bool hundreds;           /* "710" */
} Evidence;

static void weigh_column(const Table *table, int column, Evidence *evidence)
{
    for (size_t row = table->rows.count; row-- > 0;) {
        const Example example = {table_cell(table, row, column), table_line(table, row)};
        double value;
        DecimalMark mark;
        if (!number_parse_loosely(example.cell, &value, &mark))
            continue;
        const bool doubtful = number_may_be_grouped(example.cell);
        (doubtful ? evidence->doubtful : evidence->sure)[mark] = example;
        evidence->padded[mark] |= doubtful && example.cell[strlen(example.cell) - 1] == '0';
        evidence->hundreds |= mark == MARK_NONE && value >= 100 && value < 1000;
    }
}

static void remove_groups(Table *table, int column, char separator)
{
    for (TableRow *row = table->rows.items; row < table->rows.items + table->rows.count; row++) {
        char *cell = (size_t)column < row->cells.count ? row->cells.items[column] : NULL;
        char *at = cell && number_may_be_grouped(cell) ? strchr(cell, separator) : NULL;
        if (at)
            memmove(at, at + 1, strlen(at));
    }
}

static bool fail_on_both(Example point, Example comma, Error *error)
{
    return FAIL(error, "line %zu: '%s' and '%s' have different decimal marks%s",
                point.line > comma.line ? point.line : comma.line, point.cell, comma.cell,
                number_may_be_grouped(point.cell) || number_may_be_grouped(comma.cell)
                    ? ", unless one groups thousands: give --decimal-mark"
                    : "");
}

static DecimalMark other_mark(DecimalMark mark)
{
    return mark == MARK_POINT ? MARK_COMMA : MARK_POINT;
}

/* The table's mark is known, and the column has numbers like "1,400" with the other. */
static bool settle_groups(Table *table, int column, const Evidence *own, const Evidence *all,
                          DecimalMark mark, Error *error)
{
    const DecimalMark other = other_mark(mark);
    /* Beside decimals, or without smaller whole numbers, it may as well be a slip. */
    if (all->sure[mark].cell &&
        (own->sure[mark].cell || own->doubtful[mark].cell || !own->hundreds)) {
        const Example sure = own->sure[mark].cell ? own->sure[mark] : all->sure[mark];
        return mark == MARK_POINT ? fail_on_both(sure, own->doubtful[other], error)
                                  : fail_on_both(own->doubtful[other], sure, error);
    }
    table_note(table, "line %zu: '%s' and the like are read as thousands",
               own->doubtful[other].line, own->doubtful[other].cell);
    remove_groups(table, column, other == MARK_POINT ? '.' : ',');
    return true;
}

/* No number shows the mark for sure. Whoever writes 1,400 for 1.4 writes 710,000 for 710. */
static DecimalMark guess_mark(const Table *table, const Evidence *all)
{
    for (int column = 0; column < table_width(table); column++) {
        Evidence own = {0};
        weigh_column(table, column, &own);
        if (own.hundreds && own.padded[MARK_COMMA])
            return MARK_POINT;
        if (own.hundreds && own.padded[MARK_POINT])
            table_warn(table,
                       "line %zu: the point in '%s' is taken as a decimal point; if it groups "
                       "thousands, give --decimal-mark comma",
                       own.doubtful[MARK_POINT].line, own.doubtful[MARK_POINT].cell);
    }
    const Example comma = all->doubtful[MARK_COMMA];
    if (comma.cell)
        table_warn(table,
                   "line %zu: the comma in '%s' is taken as a decimal comma; if it groups "
                   "thousands, give --decimal-mark point",
                   comma.line, comma.cell);
    return comma.cell ? MARK_COMMA : MARK_POINT;
}

bool table_settle_mark(Table *table, DecimalMark chosen, Error *error)
{
    Evidence all = {0};
    for (int column = table_width(table); column-- > 0;)
        weigh_column(table, column, &all);
    const Example point = all.sure[MARK_POINT], comma = all.sure[MARK_COMMA];
    if (point.cell && comma.cell)
        return fail_on_both(point, comma, error);
    DecimalMark mark = point.cell ? MARK_POINT : comma.cell ? MARK_COMMA : chosen;
    if (chosen && chosen != mark)
        return FAIL(error, "line %zu: '%s' does not have the mark that --decimal-mark gives",
                    all.sure[mark].line, all.sure[mark].cell);
    if (!mark && all.doubtful[MARK_POINT].cell && all.doubtful[MARK_COMMA].cell)
        return fail_on_both(all.doubtful[MARK_POINT], all.doubtful[MARK_COMMA], error);
    mark = mark ? mark : guess_mark(table, &all);
    const Evidence *against = chosen ? &(Evidence){0} : &all;
    for (int column = 0; all.doubtful[other_mark(mark)].cell && column < table_width(table);
         column++) {
        Evidence own = {0};
        weigh_column(table, column, &own);
        if (own.doubtful[other_mark(mark)].cell &&
            !settle_groups(table, column, &own, against, mark, error))
            return false;
    }
    return true;
}
