/* A table of simulations often has two frictions: that of a contact, which is a setting of each
 * run, and that of the bed, which is its result. Either may be called mu. */
#include "measurements/internal.h"

#include <math.h>

/* A column with no more values than this, each in two rows or more on average, may be a setting. */
enum { MOST_SETTINGS = 6, ENOUGH_ROWS = 3 };

/* mu over tau/p is one factor, of their units, if it varies by less than this. */
#define MOST_MISMATCH 1.25

#define FRICTION_WORDS "mu|mueff|fric*|\u03BC*|\u00B5*"
#define BULK_WORDS "eff*|mueff|bulk|macro*|bed|app|apparent|measured"

typedef struct {
    double values[MOST_SETTINGS + 1];
    size_t different, rows;
} Levels;

static Levels levels_in(const Table *table, int column)
{
    Levels levels = {0};
    for (size_t row = 0; row < table->rows.count && levels.different <= MOST_SETTINGS; row++) {
        const double value = table_value(table, row, column);
        size_t k = 0;
        if (isnan(value))
            continue;
        while (k < levels.different && levels.values[k] != value)
            k++;
        levels.values[k] = value;
        levels.different += k == levels.different;
        levels.rows++;
    }
    return levels;
}

/* Another column that is named as a friction, best as the bed's; NO_COLUMN if there is none. */
static int find_rival(const Table *table, const int at[], bool *of_bed)
{
    int rival = NO_COLUMN;
    *of_bed = false;
    for (int k = 0; k < table_width(table) && !*of_bed; k++) {
        const Heading *heading = table_heading(table, k);
        if (!columns_take(at, k) && heading_has(heading, FRICTION_WORDS) &&
            !heading_has(heading, "fit*|err*|sd|std*") && levels_in(table, k).different > 1) {
            *of_bed = heading_has(heading, BULK_WORDS);
            rival = rival == NO_COLUMN || *of_bed ? k : rival;
        }
    }
    return rival;
}

static bool contradicts_stresses(const Table *table, const MeasuredColumns *columns)
{
    double least = INFINITY, most = 0;
    for (size_t row = 0; row < table->rows.count && !columns->friction_angle; row++) {
        const double ratio = fabs(table_value(table, row, columns->at[MU]) *
                                  table_value(table, row, columns->spare_pressure) /
                                  table_value(table, row, columns->spare_stress));
        least = isnormal(ratio) ? fmin(least, ratio) : least;
        most = isnormal(ratio) ? fmax(most, ratio) : most;
    }
    return most > MOST_MISMATCH * least;
}

static Phrase advice_for(const Table *table, const MeasuredColumns *columns, int rival)
{
    if (rival != NO_COLUMN)
        return phrase("if the bed's is %.100s, give --columns mu=%d",
                      table_column(table, rival).text, rival + 1);
    if (columns->spare_stress != NO_COLUMN && columns->spare_pressure != NO_COLUMN)
        return phrase("to form the bed's from %.80s and %.80s, give --columns mu=none",
                      table_column(table, columns->spare_stress).text,
                      table_column(table, columns->spare_pressure).text);
    return phrase("name the bed's with --columns mu=COLUMN, or give mu=none there");
}

bool friction_check(const Table *table, const MeasuredColumns *columns, Error *error)
{
    const int mu = columns->at[MU];
    if (mu == NO_COLUMN || columns->chosen[MU])
        return true;
    bool of_bed;
    const Levels levels = levels_in(table, mu);
    const Phrase column = table_column(table, mu);
    const Phrase advice = advice_for(table, columns, find_rival(table, columns->at, &of_bed));
    const bool few = levels.rows >= ENOUGH_ROWS && levels.different <= MOST_SETTINGS;
    if (few && levels.different == 1)
        return FAIL(error, "%s is %g in every row, like the friction of a contact: %s", column.text,
                    levels.values[0], advice.text);
    if (few && levels.rows >= 2 * levels.different &&
        (columns->at[J] == NO_COLUMN ||
         levels_in(table, columns->at[J]).different > levels.different || of_bed))
        table_warn(table, "%s has only %zu different values, like the friction of a contact: %s",
                   column.text, levels.different, advice.text);
    else if (of_bed)
        table_warn(table, "%s is taken as the bed's friction; %s", column.text, advice.text);
    else if (contradicts_stresses(table, columns))
        table_warn(table, "%s is not the stress over the pressure: %s", column.text, advice.text);
    return true;
}
