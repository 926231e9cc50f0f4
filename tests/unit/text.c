/* Seeded property tests: what is written in any dialect reads back. */
#include "text/text.h"
#include "base/number.h"
#include "near.h"
#include "options/settings.h"
#include "table/table.h"

#include <gsl/gsl_randist.h>
#include <string.h>

#define PICK(random, array) ((array)[gsl_rng_uniform_int(random, LENGTH(array))])

static double any_number(gsl_rng *random)
{
    const double digits = gsl_ran_flat(random, -1, 1);
    return digits * pow(10, gsl_ran_flat(random, -12, 12));
}

static void numbers_read_back(void **state)
{
    for (int trial = 0; trial < 20000; trial++) {
        const double number = any_number(*state);
        double read;
        assert_true(number_parse(number_exact(number).text, &read));
        assert_near(read, number, 0);
    }
    static const struct {
        const char *text;
        double value;
    } LOOSE[] = {{"1,5", 1.5},          {"1.234,5", 1234.5}, {"1,234.5", 1234.5},
                 {"1 234,5", 1234.5},   {"1,000,000", 1e6},  {"\u22122D-3", -2e-3},
                 {"1.5-100", 1.5e-100}, {"50 %", 0.5},       {".5", 0.5}};
    static const char *const NO_NUMBERS[] = {"",      "1,2,3", "1.2.3", "0x1p3",      "1e",
                                             "1e999", "nan",   "1 2",   "12-05-2021", "d"};
    double value;
    DecimalMark mark;
    for (size_t i = 0; i < LENGTH(LOOSE); i++) {
        assert_true(number_parse_loosely(LOOSE[i].text, &value, &mark));
        assert_near(value, LOOSE[i].value, 0);
    }
    for (size_t i = 0; i < LENGTH(NO_NUMBERS); i++)
        assert_false(number_parse_loosely(NO_NUMBERS[i], &value, &mark));
}

static bool is_axis(const Heading *heading)
{
    return text_choice("x|y|z", heading->name) >= 0;
}

static bool parse_table(const char *text, Table *table, Error *error)
{
    return table_parse(&(TableSource){.text = text, .name = "test"}, &(TableKind){.knows = is_axis},
                       table, error);
}

enum { ROWS = 6, COLUMNS = 3 };

static char *write_table(gsl_rng *random, double values[ROWS][COLUMNS])
{
    static const char *const SEPARATORS[] = {",", ", ", ";", "\t", " ", "   ", " | "};
    static const char *const ENDS[] = {"\n", "\r\n", "\r", "\n\n"};
    static const char *const TITLES[] = {"", "Trial 4 of 2021\n", "# x and y, as measured\n",
                                         "\uFEFF"};
    static const char *const QUOTES[] = {"", "\""}, *const HEADS[] = {"", "# "};
    const char *separator = PICK(random, SEPARATORS), *end = PICK(random, ENDS),
               *quote = PICK(random, QUOTES);
    const bool comma = (*quote || *separator != ',') && gsl_rng_uniform_int(random, 2);
    const char *between = gsl_rng_uniform_int(random, 4) ? separator : PICK(random, SEPARATORS);
    char *text = memory_text("%s", PICK(random, TITLES));
    memory_append_text(&text, "%sX%sy (mm)%sz%s", PICK(random, HEADS), between, between, end);
    for (int row = 0; row < ROWS; row++)
        for (int column = 0; column < COLUMNS; column++) {
            NumberText number = number_exact(values[row][column] = any_number(random));
            if (comma)
                *strchr(number.text, '.') = ',';
            memory_append_text(&text, "%s%s%s%s", quote, number.text, quote,
                               column + 1 < COLUMNS ? separator : end);
        }
    return text;
}

static void tables_read_back(void **state)
{
    for (int trial = 0; trial < 2000; trial++) {
        double values[ROWS][COLUMNS], value;
        Error error;
        Table table;
        char *bytes = write_table(*state, values),
             *text = text_decode(bytes, strlen(bytes), &error);
        if (!parse_table(text, &table, &error))
            fail_msg("%s in\n%s", error.message, text);
        assert_int_equal(table.rows.count, ROWS);
        assert_string_equal(table.headings.items[1].name, "y");
        assert_string_equal(table.headings.items[1].unit, "mm");
        for (size_t i = 0; i < (size_t)ROWS * COLUMNS; i++) {
            assert_true(table_finite(&table, i / COLUMNS, (int)(i % COLUMNS), &value, &error));
            assert_near(value, values[i / COLUMNS][i % COLUMNS], 0);
        }
        table_free(&table);
        free(text);
        free(bytes);
    }
}

static void lost_values_are_rows_and_not_comments(void **state)
{
    (void)state;
    static const char *const LOST[] = {"#N/A",        "#DIV/0!", "\"#WERT!\"",
                                       "#\u00A1NUM!", "#NAME?",  "#####"};
    for (size_t i = 0; i < LENGTH(LOST); i++) {
        char *text = memory_text("x;y\n%s;2\n#####\n#NOTE!\n3;4\n5;6\n", LOST[i]);
        Table table;
        Error error;
        double value;
        assert_true(parse_table(text, &table, &error));
        assert_int_equal(table.rows.count, 3);
        assert_false(table_finite(&table, 0, 0, &value, &error));
        table_free(&table);
        free(text);
    }
}

static void a_legacy_byte_leaves_the_other_characters_alone(void **state)
{
    (void)state;
    static const char MIXED[] = "\u00B5m gr\xE8s \x80 \xC3";
    Error error;
    char *text = text_decode(MIXED, strlen(MIXED), &error);
    assert_string_equal(text, "\u00B5m gr\u00E8s \u20AC \u00C3");
    free(text);
}

static Settings parse(const char *tool_option, double value, const Provenance *inherited)
{
    char program[] = "couette",
         *word = memory_text("--%s=%s", tool_option, number_exact(value).text);
    Settings settings;
    Error error;
    assert_true(settings_parse(&settings, &COUETTE, 2, (char *[]){program, word}, &error));
    assert_true(settings_inherit(&settings, inherited, &error));
    free(word);
    return settings;
}

/* Along a chain of tools, the last option of each pair is in force, with its exact value. */
static void options_travel_in_the_case(void **state)
{
    static const char *const PAIRS[][2] = {
        {"viscosity", "reynolds"}, {"gravity", "shields"}, {"lz", "gap"}};
    double values[LENGTH(PAIRS)] = {0};
    size_t chosen[LENGTH(PAIRS)] = {0};
    Provenance provenance = {memory_text("%s", ""), memory_text("%s", "")};
    for (int link = 0; link < 200; link++) {
        const size_t pair = gsl_rng_uniform_int(*state, LENGTH(PAIRS));
        chosen[pair] = gsl_rng_uniform_int(*state, 2);
        values[pair] = gsl_ran_flat(*state, 1e-9, 0.1);
        Settings settings = parse(PAIRS[pair][chosen[pair]], values[pair], &provenance);
        for (size_t k = 0; k < LENGTH(PAIRS); k++)
            if (values[k] > 0) {
                assert_near(settings_number(&settings, PAIRS[k][chosen[k]]), values[k], 0);
                assert_true(isnan(settings_number(&settings, PAIRS[k][1 - chosen[k]])));
            }
        provenance_free(&provenance);
        provenance = settings_provenance(&settings);
        settings_free(&settings);
    }
    provenance_free(&provenance);
}

static void durations_read_as_slurm_writes_them(void **state)
{
    (void)state;
    static const char *const TEXTS[] = {"90",      "1.5m",       "2h",   "1:30",
                                        "2:00:05", "1-12:00:00", "1-12", "2-03:30",
                                        "0-0:0:1", "UNLIMITED",  "5e-1"};
    static const double SECONDS[] = {90, 90, 7200, 90, 7205, 129600, 129600, 185400, 1, 1e15, 0.5};
    for (size_t i = 0; i < LENGTH(TEXTS); i++) {
        OptionValue value;
        Error error;
        assert_true(option_parse(option_find(&COUETTE, "max-wall"), TEXTS[i], &value, &error));
        assert_near(value.number, SECONDS[i], 0);
    }
}

int main(void)
{
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(numbers_read_back, random),
        cmocka_unit_test_prestate(tables_read_back, random),
        cmocka_unit_test_prestate(options_travel_in_the_case, random),
        cmocka_unit_test(lost_values_are_rows_and_not_comments),
        cmocka_unit_test(a_legacy_byte_leaves_the_other_characters_alone),
        cmocka_unit_test(durations_read_as_slurm_writes_them)};
    const int failed = cmocka_run_group_tests(tests, NULL, NULL);
    gsl_rng_free(random);
    return failed;
}
