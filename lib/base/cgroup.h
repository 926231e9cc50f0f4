/* The limits that a scheduler or a container sets through Linux's control groups. */
#ifndef SHEARBED_BASE_CGROUP_H
#define SHEARBED_BASE_CGROUP_H

/* The lowest limit in bytes, or infinity, of the groups that the file `membership` names, in the
 * form of /proc/self/cgroup, and of those above them. `mount` is the folder of all groups. */
double cgroup_memory_limit(const char *membership, const char *mount);

#endif
