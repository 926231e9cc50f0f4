/* A job's memory limit is found in mock control groups. It works in the current folder. */
#include "base/memory.h"
#include "base/memory_limit.h"
#include "near.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static void put(const char *path, const char *text)
{
    for (const char *slash = strchr(path, '/'); slash; slash = strchr(slash + 1, '/')) {
        char *folder = memory_text("%.*s", (int)(slash - path), path);
        mkdir(folder, 0777);
        free(folder);
    }
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

static void version_2_has_the_limit_above_the_task(void **state)
{
    (void)state;
    put("two/slurm/job_7/memory.max", "3000\n");
    put("two/slurm/job_7/step_0/memory.max", "4000\n");
    put("two/slurm/job_7/step_0/task_1/memory.max", "max\n");
    put("two/slurm/job_70/memory.max", "10\n");
    put("groups", "0::/slurm/job_7/step_0/task_1\n");
    assert_near(cgroup_memory_limit("groups", "two"), 3000, 0);
    put("groups", "0::/slurm/job_70\n");
    assert_near(cgroup_memory_limit("groups", "two"), 10, 0);
}

static void version_1_has_a_tree_for_memory(void **state)
{
    (void)state;
    put("one/memory/memory.limit_in_bytes", "9223372036854771712\n");
    put("one/memory/slurm/job:7/memory.limit_in_bytes", "5000\n");
    put("one/memory/other/memory.limit_in_bytes", "10\n");
    put("groups", "5:cpu,cpuacct:/other\n4:blkio,memory:/slurm/job:7/step_0\n0::/\n");
    assert_near(cgroup_memory_limit("groups", "one"), 5000, 0);
}

static void a_container_has_the_limit_at_its_root(void **state)
{
    (void)state;
    put("inside/memory.max", "6000\n");
    put("groups", "0::/not/shown/here\n");
    assert_near(cgroup_memory_limit("groups", "inside"), 6000, 0);
    put("groups", "junk\n\n");
    assert_true(isinf(cgroup_memory_limit("groups", "inside")));
    assert_true(isinf(cgroup_memory_limit("missing", "inside")));
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(version_2_has_the_limit_above_the_task),
                                       cmocka_unit_test(version_1_has_a_tree_for_memory),
                                       cmocka_unit_test(a_container_has_the_limit_at_its_root)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
