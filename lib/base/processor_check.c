/* Compiled for the oldest processor, so it calls nothing else of ours. */
#include "base/error.h"
#include "base/processor.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#define ADVICE "build it on this machine, or give make an older ARCH\n"

#ifdef __x86_64__
#include <cpuid.h>

static bool is_missing(const Extension *extension)
{
    unsigned values[4] = {0};
    __get_cpuid_count(extension->leaf, 0, &values[0], &values[1], &values[2], &values[3]);
    return !(values[extension->in] >> extension->bit & 1);
}
#else
static bool is_missing(const Extension *extension)
{
    return extension->needed;
}
#endif

static char last_words[256];

/* For the extensions that are not in the list, and for processors other than x86. */
static void explain_illegal_instruction(int number)
{
    (void)number;
    const ssize_t ignored = write(STDERR_FILENO, last_words, strlen(last_words));
    (void)ignored;
    _exit(STATUS_FAILURE);
}

__attribute__((constructor(101))) static void check_processor(void)
{
    for (const Extension *extension = EXTENSIONS; extension->name; extension++) {
        if (!extension->needed || !is_missing(extension))
            continue;
        fprintf(stderr, "%s: was built for a processor with %s, which this one lacks: " ADVICE,
                program_invocation_short_name, extension->name);
        _exit(STATUS_FAILURE);
    }
    snprintf(last_words, sizeof last_words,
             "%.50s: illegal instruction; it was probably built for a newer processor: " ADVICE,
             program_invocation_short_name);
    sigaction(SIGILL, &(struct sigaction){.sa_handler = explain_illegal_instruction}, NULL);
}
