/* For libFuzzer: make fuzz. What it finds goes into inputs/, which make test replays. */
#include "parsers.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    if (!parsers_are_sound((const char *)bytes, size))
        abort();
    return 0;
}
