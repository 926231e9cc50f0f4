/* Users' text in tables: the cases of RFC 3629 and RFC 4180, and what spreadsheets evaluate. */
#include "base/print.h"

#include "base/memory.h"
#include "near.h"

#include <stdlib.h>

static void any_text_is_one_inert_cell(void **state)
{
    (void)state;
    static const char *const CASES[][2] = {
        {"", ""},
        {"µ0.3 砂-1 \U0001F3D6", "µ0.3 砂-1 \U0001F3D6"},
        {"a\tb\r\nc\x1B\u2028d", "a b  c  d"},
        {"=1+1", "'=1+1"},
        {"\t@SUM(A1)", "' @SUM(A1)"},
        {"+x", "'+x"},
        {"-x", "'-x"},
        {"#2", "'#2"},
        {"\"a", "\"\"\"a\""},
        {"=\"a\"", "\"'=\"\"a\"\"\""},
        {"gr\xF6n", "grön"},
        {"cut \xE7\xA0", "cut ç\u00A0"},
        {"overlong \xC0\xBD", "overlong À½"},
        {"surrogate \xED\xB0\x80", "surrogate í°?"},
        {"too high \xF4\x90\x80\x80", "too high ô???"},
    };
    for (size_t i = 0; i < LENGTH(CASES); i++) {
        char *cell = NULL;
        size_t size = 0;
        FILE *out = open_memstream(&cell, &size);
        print_cell(out, CASES[i][0]);
        fclose(out);
        assert_string_equal(cell, CASES[i][1]);
        free(cell);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(any_text_is_one_inert_cell)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
