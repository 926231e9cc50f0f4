#include "domain/communicator.h"

#include "base/memory.h"

#include <stdlib.h>

/* MPI counts are ints, so long messages go in pieces. */
#define PIECE_BYTES ((size_t)1 << 30)

Team team_alone(void)
{
    return (Team){MPI_COMM_NULL, 0, 1};
}

bool team_launched(void)
{
    static const char *const SIGNS[] = {"SHEARBED_MPI", "OMPI_COMM_WORLD_RANK", "PMIX_RANK",
                                        "PMI_RANK",     "MV2_COMM_WORLD_RANK",  "PALS_RANKID",
                                        "ALPS_APP_PE"};
    for (size_t i = 0; i < LENGTH(SIGNS); i++)
        if (getenv(SIGNS[i]))
            return true;
    const char *tasks = getenv("SLURM_STEP_NUM_TASKS");
    return tasks && strtol(tasks, NULL, 10) > 1;
}

static Team team_of(MPI_Comm comm)
{
    Team team = {.comm = comm};
    MPI_Comm_rank(comm, &team.rank);
    MPI_Comm_size(comm, &team.size);
    return team;
}

Team team_start(void)
{
    if (!team_launched())
        return team_alone();
    MPI_Init(NULL, NULL);
    return team_of(MPI_COMM_WORLD);
}

void team_stop(void)
{
    int started = 0, stopped = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&stopped);
    if (started && !stopped)
        MPI_Finalize();
}

bool team_agree(const Team *team, bool ok, Error *error)
{
    if (team->size == 1)
        return ok;
    int first = ok ? team->size : team->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, team->comm);
    if (first == team->size)
        return true;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, team->comm);
    return false;
}

static int piece(size_t bytes, size_t done)
{
    return (int)(bytes - done < PIECE_BYTES ? bytes - done : PIECE_BYTES);
}

void team_broadcast(const Team *team, void *data, size_t bytes)
{
    for (size_t done = 0; team->size > 1 && done < bytes; done += PIECE_BYTES)
        MPI_Bcast((char *)data + done, piece(bytes, done), MPI_BYTE, 0, team->comm);
}

void team_max(const Team *team, double *values, size_t count)
{
    if (team->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_MAX, team->comm);
}

void team_sum(const Team *team, int64_t *values, size_t count)
{
    if (team->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_SUM, team->comm);
}

double team_sum_on_node(const Team *team, double value)
{
    if (team->size == 1)
        return value;
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(team->comm, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node);
    MPI_Comm_free(&node);
    return value;
}

void *team_gather(const Team *team, const void *items, size_t count, size_t size, size_t *total)
{
    *total = count;
    if (team->size == 1)
        return memory_copy(items, count, size);

    const int mine = (int)count;
    int *counts = memory_new(2 * (size_t)team->size, sizeof *counts), *starts = counts + team->size;
    MPI_Gather(&mine, 1, MPI_INT, counts, 1, MPI_INT, 0, team->comm);
    *total = 0;
    for (int rank = 0; rank < team->size; rank++) {
        starts[rank] = (int)*total;
        *total += (size_t)counts[rank];
    }
    void *all = team->rank == 0 ? memory_new(*total, size) : NULL;
    MPI_Datatype item = MPI_DATATYPE_NULL;
    MPI_Type_contiguous((int)size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Gatherv(items, mine, item, all, counts, starts, item, 0, team->comm);
    MPI_Type_free(&item);
    free(counts);
    return all;
}

bool team_narrow(const Team *team, int size, Team *narrowed)
{
    *narrowed = team_alone();
    if (team->size == 1)
        return true;
    const bool inside = team->rank < size;
    MPI_Comm comm = MPI_COMM_NULL;
    MPI_Comm_split(team->comm, inside ? 0 : MPI_UNDEFINED, team->rank, &comm);
    if (inside)
        *narrowed = team_of(comm);
    return inside;
}

void team_release(Team *narrowed)
{
    if (narrowed->comm != MPI_COMM_NULL)
        MPI_Comm_free(&narrowed->comm);
    *narrowed = team_alone();
}
