/* How much memory a process may use. Schedulers and containers limit it by Linux's control groups.
 */
#ifndef SHEARBED_BASE_MEMORY_LIMIT_H
#define SHEARBED_BASE_MEMORY_LIMIT_H

/* In bytes: the machine's memory, or that of the job or container if it is less. */
double memory_limit(void);

/* The lowest limit in bytes, or infinity, of the groups that the file `membership` names, in the
 * form of /proc/self/cgroup, and of those above them. `mount` is the folder of all groups. */
double cgroup_memory_limit(const char *membership, const char *mount);

#endif
