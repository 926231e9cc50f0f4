/* Temporary files and locks, which a process takes with it when a signal or exit() ends it. */
#ifndef SHEARBED_BASE_LEFTOVERS_H
#define SHEARBED_BASE_LEFTOVERS_H

/* The path is absolute, since the working folder may change. Signals that the process already
 * catches or ignores are left as they are. */
void leftover_add(const char *path);
void leftover_forget(const char *path);

/* For a signal's handler: removes them all, and lets the signal end the process. */
void leftovers_die_of(int signal_number);

#endif
