/* Seeded property tests: a table gives the values that were written into it, with any separator,
 * ordinary heading, unit and order of columns, and without a warning. */
#include "import/import.h"
#include "measurements/measurements.h"
#include "near.h"
#include "sieve/sieve.h"

#include <gsl/gsl_randist.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define PICK(random, array) ((array)[gsl_rng_uniform_int(random, LENGTH(array))])

enum { TRIALS = 3000, ROWS = 7, MOST_COLUMNS = 5 };

typedef struct {
    const char *name;
    double size; /* in the unit of the values that a test expects */
} Unit;

typedef struct {
    const char *name, *unit;
    double values[ROWS];
} Column;

typedef struct {
    const char *separator, *quote;
    int unit_style; /* (mm), [mm], / mm, in mm, or in a row of their own */
    bool decimal_comma;
} Dialect;

enum { UNIT_ROW = 4 };

static Dialect any_dialect(gsl_rng *random)
{
    static const char *const SEPARATORS[] = {",",    ", ",   ";",   "; ", "\t",
                                             " \t ", "\t\t", "   ", " | "};
    Dialect dialect = {.separator = PICK(random, SEPARATORS)};
    dialect.quote = gsl_rng_uniform_int(random, 4) ? "" : "\"";
    dialect.unit_style = (int)gsl_rng_uniform_int(random, UNIT_ROW + 1);
    dialect.decimal_comma =
        (*dialect.quote || *dialect.separator != ',') && gsl_rng_uniform_int(random, 2);
    return dialect;
}

static void write_header(char **text, Dialect dialect, const Column columns[], size_t count)
{
    static const char *const BEFORE[] = {" (", " [", " / ", " in ", ""}, *const AFTER[] = {
                                                                             ")", "]", "", "", ""};
    const int style = dialect.unit_style;
    for (size_t k = 0; k < count; k++) {
        const bool unit = *columns[k].unit && style != UNIT_ROW;
        memory_append_text(text, "%s%s%s%s%s%s%s", dialect.quote, columns[k].name,
                           unit ? BEFORE[style] : "", unit ? columns[k].unit : "",
                           unit ? AFTER[style] : "", dialect.quote,
                           k + 1 < count ? dialect.separator : "\n");
    }
    for (size_t k = 0; style == UNIT_ROW && k < count; k++)
        memory_append_text(text, "%s[%s]%s%s", dialect.quote,
                           *columns[k].unit ? columns[k].unit : "-", dialect.quote,
                           k + 1 < count ? dialect.separator : "\n");
}

static char *write_table(gsl_rng *random, Column columns[], size_t count)
{
    static const char *const TITLES[] = {"", "", "Trial 4 of 2021\n", "# as measured\n",
                                         "Operator:\tAB\nDry mass:\t212.5\n\n"};
    const Dialect dialect = any_dialect(random);
    char *text = memory_text("%s", PICK(random, TITLES));
    gsl_ran_shuffle(random, columns, count, sizeof *columns);
    write_header(&text, dialect, columns, count);
    for (size_t row = 0; row < ROWS; row++) {
        const bool typed = *dialect.separator == '\t' && gsl_rng_uniform_int(random, 6) == 0;
        for (size_t k = 0; k < count; k++) {
            char number[32];
            snprintf(number, sizeof number, "%.14g", columns[k].values[row]);
            if (dialect.decimal_comma && strchr(number, '.'))
                *strchr(number, '.') = ',';
            memory_append_text(&text, "%s%s%s%s", dialect.quote, number, dialect.quote,
                               k + 1 == count ? "\n"
                               : typed        ? "  "
                                              : dialect.separator);
        }
    }
    return text;
}

/* Warnings go to a file, from here until expect_silence(). */
typedef struct {
    FILE *file;
    int saved;
} Capture;

static Capture capture_warnings(void)
{
    const Capture capture = {tmpfile(), dup(STDERR_FILENO)};
    assert_true(capture.file && dup2(fileno(capture.file), STDERR_FILENO) >= 0);
    return capture;
}

static void expect_silence(Capture capture, bool ok, const Error *error, const char *text)
{
    char said[ERROR_MESSAGE_SIZE] = "";
    dup2(capture.saved, STDERR_FILENO);
    close(capture.saved);
    const bool warned = pread(fileno(capture.file), said, sizeof said - 1, 0) > 0;
    fclose(capture.file);
    if (!ok || warned)
        fail_msg("%s%s in\n%s", said, ok ? "" : error->message, text);
}

static Column size_column(gsl_rng *random, const double mm[ROWS])
{
    static const char *const NAMES[] = {
        "Size",     "size", "Grain Size", "Sieve Size", "SIEVE OPENING", "Particle diameter",
        "Aperture", "d",    "Mesh size",  "Sieve",      "grain_size",    "Screen opening"};
    static const Unit UNITS[] = {{"mm", 1},  {"um", 1e-3}, {"\u00B5m", 1e-3}, {"microns", 1e-3},
                                 {"cm", 10}, {"m", 1e3},   {"inch", 25.4},    {"phi", 0}};
    const Unit unit = PICK(random, UNITS);
    Column column = {PICK(random, NAMES), unit.name, {0}};
    for (size_t row = 0; row < ROWS; row++)
        column.values[row] = unit.size > 0 ? mm[row] / unit.size : -log2(mm[row]);
    return column;
}

/* `shares` are those on each sieve, from fine to coarse, and add up to 1. */
static Column amount_column(gsl_rng *random, const double shares[ROWS])
{
    static const struct {
        const char *name;
        SieveValues values;
    } NAMES[] = {
        {"Retained", SIEVE_RETAINED},          {"Mass Retained", SIEVE_RETAINED},
        {"weight retained", SIEVE_RETAINED},   {"RETAINED MASS", SIEVE_RETAINED},
        {"mass_retained", SIEVE_RETAINED},     {"Passing", SIEVE_PASSING},
        {"Cumulative passing", SIEVE_PASSING}, {"Finer", SIEVE_PASSING},
        {"Undersize", SIEVE_PASSING},          {"Cumulative weight retained", SIEVE_COARSER},
        {"Cum. retained", SIEVE_COARSER},      {"Coarser", SIEVE_COARSER}};
    static const Unit UNITS[] = {
        {"%", 0.01}, {"wt%", 0.01}, {"g", 1 / 73.5}, {"kg", 1 / 0.25}, {"", 1}};
    const size_t chosen = gsl_rng_uniform_int(random, LENGTH(NAMES));
    const Unit unit = PICK(random, UNITS);
    Column column = {NAMES[chosen].name, unit.name, {0}};
    for (size_t row = 0; row < ROWS; row++)
        for (size_t k = 0; k < ROWS; k++)
            if (NAMES[chosen].values == SIEVE_RETAINED  ? k == row
                : NAMES[chosen].values == SIEVE_PASSING ? k < row
                                                        : k >= row)
                column.values[row] += shares[k] / unit.size;
    return column;
}

static void reverse(Column *column)
{
    const Column before = *column;
    for (size_t row = 0; row < ROWS; row++)
        column->values[row] = before.values[ROWS - 1 - row];
}

static void sieve_curves_read_back(void **state)
{
    for (int trial = 0; trial < TRIALS; trial++) {
        double mm[ROWS], shares[ROWS] = {0}, sum = 0;
        for (size_t row = 0; row < ROWS; row++) {
            mm[row] = (row ? mm[row - 1] : 0.05) * gsl_ran_flat(*state, 1.2, 2);
            sum += shares[row] = row + 1 < ROWS ? gsl_ran_flat(*state, 0.1, 1) : 0;
        }
        for (size_t row = 0; row < ROWS; row++)
            shares[row] /= sum;
        Column columns[2];
        columns[0] = size_column(*state, mm);
        columns[1] = amount_column(*state, shares);
        for (size_t k = 0; trial % 2 && k < LENGTH(columns); k++)
            reverse(&columns[k]);
        char *text = write_table(*state, columns, LENGTH(columns));
        SizeClasses masses = {0};
        Error error;
        const Capture capture = capture_warnings();
        expect_silence(capture,
                       sieve_parse(&(TableSource){.text = text, .name = "sieve"},
                                   &(SieveChoices){0}, &masses, &error),
                       &error, text);
        if (masses.count != ROWS - 1)
            fail_msg("%zu classes in\n%s", masses.count, text);
        for (size_t c = 0; c < masses.count; c++) {
            assert_near(masses.items[c].lower, mm[c], 1e-11);
            assert_near(masses.items[c].upper, mm[c + 1], 1e-11);
            assert_near(masses.items[c].share / masses.items[0].share, shares[c] / shares[0], 1e-9);
        }
        free(text);
    }
}

static Column column_in(const char *name, Unit unit, const double values[ROWS])
{
    Column column = {name, unit.name, {0}};
    for (size_t row = 0; row < ROWS; row++)
        column.values[row] = values[row] / unit.size;
    return column;
}

/* One of the names and one of the units, picked in that order. */
#define ANY_COLUMN(column, random, names, units, values)                                           \
    do {                                                                                           \
        const char *picked = PICK(random, names);                                                  \
        (column) = column_in(picked, PICK(random, units), values);                                 \
    } while (0)

static void measurements_read_back(void **state)
{
    static const char *const J_NAMES[] = {"J", "Iv", "I_v", "Viscous number"};
    static const char *const MU_NAMES[] = {"mu", "\u03BC", "Friction coefficient", "Stress ratio"};
    static const char *const PHI_NAMES[] = {"phi", "\u03C6", "Volume Fraction", "packing_fraction"};
    static const char *const RATE_NAMES[] = {"Shear Rate", "shear_rate", "gamma_dot"};
    static const char *const TAU_NAMES[] = {"tau", "Shear Stress", "\u03C4"};
    static const char *const P_NAMES[] = {"p", "Particle pressure", "Normal Stress"};
    static const char *const ETA_NAMES[] = {"eta", "Fluid viscosity"};
    static const Unit PURE[] = {{"", 1}}, SHARES[] = {{"", 1}, {"%", 0.01}};
    static const Unit RATES[] = {{"1/s", 1}, {"s^-1", 1}, {"1/min", 1. / 60}};
    static const Unit STRESSES[] = {{"Pa", 1}, {"kPa", 1e3}, {"N/m2", 1}, {"mbar", 100}};
    static const Unit VISCOSITIES[] = {{"Pa s", 1}, {"mPa.s", 1e-3}, {"cP", 1e-3}};
    for (int trial = 0; trial < TRIALS; trial++) {
        double j[ROWS], mu[ROWS], phi[ROWS], rate[ROWS], tau[ROWS], p[ROWS], eta[ROWS];
        for (size_t row = 0; row < ROWS; row++) {
            j[row] = pow(10, gsl_ran_flat(*state, -5, 0));
            mu[row] = 0.3 + 2 * sqrt(j[row]) + j[row];
            phi[row] = 0.585 / (1 + sqrt(j[row]));
            p[row] = gsl_ran_flat(*state, 50, 500);
            eta[row] = 3.1;
            rate[row] = j[row] * p[row] / eta[row];
            tau[row] = mu[row] * p[row];
        }
        Column columns[MOST_COLUMNS];
        ANY_COLUMN(columns[0], *state, PHI_NAMES, SHARES, phi);
        if (trial % 2) {
            ANY_COLUMN(columns[1], *state, J_NAMES, PURE, j);
            ANY_COLUMN(columns[2], *state, MU_NAMES, PURE, mu);
        } else {
            ANY_COLUMN(columns[1], *state, RATE_NAMES, RATES, rate);
            ANY_COLUMN(columns[2], *state, TAU_NAMES, STRESSES, tau);
            ANY_COLUMN(columns[3], *state, P_NAMES, STRESSES, p);
            ANY_COLUMN(columns[4], *state, ETA_NAMES, VISCOSITIES, eta);
        }
        char *text = write_table(*state, columns, trial % 2 ? 3 : 5);
        Table table;
        Measurements measured = {0};
        Error error;
        const Capture capture = capture_warnings();
        expect_silence(
            capture,
            measurements_parse(&(TableSource){.text = text, .name = "table"}, &table, &error) &&
                measurements_read(&table, &(MeasurementChoices){NULL, NAN}, &measured, &error),
            &error, text);
        assert_int_equal(measured.points.count, ROWS);
        for (size_t row = 0; row < measured.points.count; row++) {
            assert_near(measured.points.items[row].J, j[row], 1e-11 * j[row]);
            assert_near(measured.points.items[row].mu, mu[row], 1e-11);
            assert_near(measured.points.items[row].phi, phi[row], 1e-11);
        }
        free(measured.points.items);
        table_free(&table);
        free(text);
    }
}

/* Each table has J = 0.01 +- 0.002, mu = 1 +- 0.1 and phi = 0.5 +- 0.02, or no error of mu. */
static void errors_read_back(void **state)
{
    static const struct {
        const char *text, *columns;
        double mu_error;
    } TABLES[] = {
        {"J,mu,phi,J_error,mu_error,phi_error\n0.01,1,0.5,0.002,0.1,0.02\n", NULL, 0.1},
        {"SD of phi;phi;sigma_mu;mu;Iv err;Iv\n0,02;0,5;0,1;1;0,002;0,01\n", NULL, 0.1},
        {"J,mu,phi,J_se (%),mu_se (%),phi_se (%)\n0.01,1,0.5,20,10,4\n", NULL, 0.1},
        {"J,mu,phi (%),J_se,mu_se,phi_se (%)\n0.01,1,50,20%,0.1,2\n", NULL, 0.1},
        {"J,mu,phi (%),a,b,c\n0.01,1,50,0.002,0.1,2\n", "J_error=a,mu_error=5,phi_error=c", 0.1},
        /* At 45 degrees, the tangent rises by 2 in a radian. */
        {"J,mu (deg),phi,J_sd,mu_sd,phi_sd\n0.01,45,0.5,0.002,2.864788976,0.02\n", NULL, 0.1},
        {"J,mu,mu_eff,phi,J_sd,mu_eff_sd,phi_sd\n0.01,0.4,1,0.5,0.002,0.1,0.02\n", "mu=3", 0.1},
        {"J,mu,mu_eff,phi,J_sd,mu_sd,phi_sd\n0.01,0.4,1,0.5,0.002,0.1,0.02\n", "mu=3", NAN},
        {"J,mu,phi,J_sd,mu_sd,phi_sd\n0.01,1,0.5,0.002,0.1,0.02\n", "mu_error=none", NAN}};
    (void)state;
    for (size_t i = 0; i < LENGTH(TABLES); i++) {
        Table table;
        Measurements measured = {0};
        Error error;
        if (!measurements_parse(&(TableSource){.text = TABLES[i].text, .name = "table"}, &table,
                                &error) ||
            !measurements_read(&table, &(MeasurementChoices){TABLES[i].columns, NAN}, &measured,
                               &error))
            fail_msg("%s in\n%s", error.message, TABLES[i].text);
        assert_int_equal(measured.points.count, 1);
        for (size_t k = 0; k < measured.points.count; k++) {
            const Point *point = &measured.points.items[k];
            assert_near(point->J_error, 0.002, 1e-12);
            assert_near(point->phi_error, 0.02, 1e-12);
            if (isnan(TABLES[i].mu_error))
                assert_true(isnan(point->mu_error));
            else
                assert_near(point->mu_error, TABLES[i].mu_error, 1e-9);
        }
        free(measured.points.items);
        table_free(&table);
    }
}

static void packings_read_back(void **state)
{
    static const char *const AXES[][3] = {{"x", "y", "z"},
                                          {"X", "Y", "Z"},
                                          {"pos_x", "pos_y", "pos_z"},
                                          {"Position X", "Position Y", "Position Z"},
                                          {"x centre", "y centre", "z centre"}};
    static const char *const DIAMETERS[] = {"d", "Diameter", "Particle diameter"},
                             *const RADII[] = {"r", "Radius"};
    static const Unit UNITS[] = {{"mm", 1}, {"m", 1e3}, {"cm", 10}, {"\u00B5m", 1e-3}};
    for (int trial = 0; trial < TRIALS; trial++) {
        double values[4][ROWS];
        for (size_t i = 0; i < (size_t)4 * ROWS; i++)
            values[i / ROWS][i % ROWS] =
                gsl_ran_flat(*state, i / ROWS < 3 ? -50 : 1, i / ROWS < 3 ? 50 : 2);
        const char *const *axes = PICK(*state, AXES);
        const Unit unit = PICK(*state, UNITS);
        Column columns[4];
        for (size_t k = 0; k < 3; k++)
            columns[k] = column_in(axes[k], unit, values[k]);
        if (trial % 2)
            ANY_COLUMN(columns[3], *state, RADII, UNITS, values[3]);
        else
            ANY_COLUMN(columns[3], *state, DIAMETERS, UNITS, values[3]);
        char *text = write_table(*state, columns, LENGTH(columns));
        Packing packing;
        Error error;
        const Capture capture = capture_warnings();
        expect_silence(capture,
                       import_parse(&(TableSource){.text = text, .name = "packing"},
                                    &(ImportChoices){0}, &packing, &error),
                       &error, text);
        assert_int_equal(packing.count, ROWS);
        for (size_t row = 0; row < packing.count; row++) {
            for (int axis = 0; axis < 3; axis++)
                assert_near(unit.size * vec3_at(packing.grains[row].position, axis),
                            values[axis][row], 1e-10);
            assert_near(unit.size * packing.grains[row].diameter, (1 + trial % 2) * values[3][row],
                        1e-11);
        }
        packing_free(&packing);
        free(text);
    }
}

int main(void)
{
    message_set_verbosity(VERBOSITY_QUIET);
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(sieve_curves_read_back, random),
                                       cmocka_unit_test_prestate(measurements_read_back, random),
                                       cmocka_unit_test(errors_read_back),
                                       cmocka_unit_test_prestate(packings_read_back, random)};
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(random);
    return failed;
}
