#include "base/leftovers.h"

#include "base/memory.h"

#include <limits.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { MOST_LEFTOVERS = 16 };

/* Not on the heap, since a handler may read them at any moment. */
static struct {
    atomic_bool used;
    char path[PATH_MAX];
} leftovers[MOST_LEFTOVERS];

static void remove_all(void)
{
    for (size_t i = 0; i < LENGTH(leftovers); i++)
        if (atomic_exchange(&leftovers[i].used, false))
            unlink(leftovers[i].path);
}

void leftovers_die_of(int signal_number)
{
    remove_all();
    signal(signal_number, SIG_DFL);
    raise(signal_number);
}

static void watch_for_the_end(void)
{
    static const int FATAL[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGPIPE, SIGALRM,
                                SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU};
    static bool watching = false;
    if (watching)
        return;
    watching = true;
    atexit(remove_all);
    struct sigaction action = {.sa_handler = leftovers_die_of}, old;
    sigfillset(&action.sa_mask);
    for (size_t i = 0; i < LENGTH(FATAL); i++)
        if (sigaction(FATAL[i], NULL, &old) == 0 && old.sa_handler == SIG_DFL)
            sigaction(FATAL[i], &action, NULL);
}

void leftover_add(const char *path)
{
    watch_for_the_end();
    for (size_t i = 0; i < LENGTH(leftovers); i++)
        if (!leftovers[i].used) {
            leftovers[i].used = snprintf(leftovers[i].path, PATH_MAX, "%s", path) < PATH_MAX;
            return;
        }
}

void leftover_forget(const char *path)
{
    for (size_t i = 0; i < LENGTH(leftovers); i++)
        if (strcmp(leftovers[i].path, path) == 0)
            leftovers[i].used = false;
}
