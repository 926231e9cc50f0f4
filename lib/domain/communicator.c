#include "domain/communicator.h"

#include "base/launcher.h"
#include "base/memory.h"

#include <stdlib.h>

/* MPI counts are ints, so long messages go in pieces. */
#define PIECE_BYTES ((size_t)1 << 30)

Communicator comm_alone(void)
{
    return (Communicator){MPI_COMM_NULL, 0, 1};
}

static Communicator comm_of(MPI_Comm mpi)
{
    Communicator comm = {.mpi = mpi};
    MPI_Comm_rank(mpi, &comm.rank);
    MPI_Comm_size(mpi, &comm.size);
    return comm;
}

Communicator comm_start(void)
{
    if (!started_by_mpi_launcher())
        return comm_alone();
    MPI_Init(NULL, NULL);
    return comm_of(MPI_COMM_WORLD);
}

void comm_stop(void)
{
    int started = 0, stopped = 0;
    MPI_Initialized(&started);
    MPI_Finalized(&stopped);
    if (started && !stopped)
        MPI_Finalize();
}

bool comm_agree(const Communicator *comm, bool ok, Error *error)
{
    if (comm->size == 1)
        return ok;
    int first = ok ? comm->size : comm->rank;
    MPI_Allreduce(MPI_IN_PLACE, &first, 1, MPI_INT, MPI_MIN, comm->mpi);
    if (first == comm->size)
        return true;
    MPI_Bcast(error, sizeof *error, MPI_BYTE, first, comm->mpi);
    return false;
}

static int piece(size_t bytes, size_t done)
{
    return (int)(bytes - done < PIECE_BYTES ? bytes - done : PIECE_BYTES);
}

void comm_broadcast(const Communicator *comm, void *data, size_t bytes)
{
    for (size_t done = 0; comm->size > 1 && done < bytes; done += PIECE_BYTES)
        MPI_Bcast((char *)data + done, piece(bytes, done), MPI_BYTE, 0, comm->mpi);
}

void comm_max(const Communicator *comm, double *values, size_t count)
{
    if (comm->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_DOUBLE, MPI_MAX, comm->mpi);
}

void comm_sum(const Communicator *comm, int64_t *values, size_t count)
{
    if (comm->size > 1)
        MPI_Allreduce(MPI_IN_PLACE, values, (int)count, MPI_INT64_T, MPI_SUM, comm->mpi);
}

double comm_sum_on_node(const Communicator *comm, double value)
{
    if (comm->size == 1)
        return value;
    MPI_Comm node = MPI_COMM_NULL;
    MPI_Comm_split_type(comm->mpi, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &node);
    MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, node);
    MPI_Comm_free(&node);
    return value;
}

static MPI_Datatype item_type(size_t size)
{
    MPI_Datatype item = MPI_DATATYPE_NULL;
    MPI_Type_contiguous((int)size, MPI_BYTE, &item);
    MPI_Type_commit(&item);
    return item;
}

void *comm_gather(const Communicator *comm, const void *items, size_t count, size_t size,
                  size_t *total)
{
    *total = count;
    if (comm->size == 1)
        return memory_copy(items, count, size);

    const int mine = (int)count;
    int *counts = memory_new(2 * (size_t)comm->size, sizeof *counts), *starts = counts + comm->size;
    MPI_Gather(&mine, 1, MPI_INT, counts, 1, MPI_INT, 0, comm->mpi);
    *total = 0;
    for (int rank = 0; rank < comm->size; rank++) {
        starts[rank] = (int)*total;
        *total += (size_t)counts[rank];
    }
    void *all = comm->rank == 0 ? memory_new(*total, size) : NULL;
    MPI_Datatype item = item_type(size);
    MPI_Gatherv(items, mine, item, all, counts, starts, item, 0, comm->mpi);
    MPI_Type_free(&item);
    free(counts);
    return all;
}

void comm_deal(const Communicator *comm, const void *sent, const int *sent_counts, void *received,
               const int *received_counts, size_t size)
{
    int *sent_starts = memory_new(2 * (size_t)comm->size, sizeof *sent_starts);
    int *received_starts = sent_starts + comm->size;
    for (int rank = 1; rank < comm->size; rank++) {
        sent_starts[rank] = sent_starts[rank - 1] + sent_counts[rank - 1];
        received_starts[rank] = received_starts[rank - 1] + received_counts[rank - 1];
    }
    MPI_Datatype item = item_type(size);
    MPI_Alltoallv(sent, sent_counts, sent_starts, item, received, received_counts, received_starts,
                  item, comm->mpi);
    MPI_Type_free(&item);
    free(sent_starts);
}

Communicator comm_split(const Communicator *comm, int group, int place)
{
    MPI_Comm mpi = MPI_COMM_NULL;
    if (comm->size > 1)
        MPI_Comm_split(comm->mpi, group, place, &mpi);
    return mpi == MPI_COMM_NULL ? comm_alone() : comm_of(mpi);
}

bool comm_narrow(const Communicator *comm, int size, Communicator *narrowed)
{
    const bool inside = comm->rank < size;
    *narrowed = comm_split(comm, inside ? 0 : MPI_UNDEFINED, comm->rank);
    return inside;
}

void comm_release(Communicator *narrowed)
{
    if (narrowed->mpi != MPI_COMM_NULL)
        MPI_Comm_free(&narrowed->mpi);
    *narrowed = comm_alone();
}
