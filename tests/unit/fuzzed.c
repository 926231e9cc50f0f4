/* Replays the fuzzer's inputs, which are named as arguments. */
#include "../fuzz/parsers.h"
#include "near.h"

#include <stdio.h>

static void inputs_are_handled(void **state)
{
    char **paths = *state;
    assert_non_null(*paths);
    for (; *paths; paths++) {
        char bytes[4096];
        FILE *file = fopen(*paths, "rb");
        assert_non_null(file);
        const size_t size = fread(bytes, 1, sizeof bytes, file);
        fclose(file);
        if (!parsers_are_sound(bytes, size))
            fail_msg("%s", *paths);
    }
}

int main(int argc, char **argv)
{
    (void)argc;
    const struct CMUnitTest tests[] = {cmocka_unit_test_prestate(inputs_are_handled, argv + 1)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
