#include "domain/messages.h"

#include <stdlib.h>

static MPI_Request *new_request(Messages *messages)
{
    messages->pending.items = memory_reserve(messages->pending.items, &messages->pending.capacity,
                                             messages->pending.count + 1, sizeof(MPI_Request));
    return &messages->pending.items[messages->pending.count++];
}

void messages_send(Messages *messages, int rank, int tag, const void *data, size_t bytes)
{
    messages->messages++;
    messages->bytes += (double)bytes;
    MPI_Isend(data, (int)bytes, MPI_BYTE, rank, tag, messages->comm.mpi, new_request(messages));
}

void messages_receive(Messages *messages, int rank, int tag, void *data, size_t bytes)
{
    MPI_Irecv(data, (int)bytes, MPI_BYTE, rank, tag, messages->comm.mpi, new_request(messages));
}

void messages_wait(Messages *messages)
{
    transit_wait(&messages->pending);
}

void messages_set_aside(Messages *messages, Transit *transit)
{
    const Transit empty = *transit;
    *transit = messages->pending;
    messages->pending = empty;
}

void transit_wait(Transit *transit)
{
    if (transit->count > 0)
        MPI_Waitall((int)transit->count, transit->items, MPI_STATUSES_IGNORE);
    transit->count = 0;
}

bool transit_test(Transit *transit)
{
    int done = 1;
    if (transit->count > 0)
        MPI_Testall((int)transit->count, transit->items, &done, MPI_STATUSES_IGNORE);
    if (done)
        transit->count = 0;
    return done;
}

size_t messages_probe(Messages *messages, int rank, int tag)
{
    MPI_Status status;
    int bytes = 0;
    MPI_Probe(rank, tag, messages->comm.mpi, &status);
    MPI_Get_count(&status, MPI_BYTE, &bytes);
    return (size_t)bytes;
}

void messages_take(Messages *messages, int rank, int tag, void *data, size_t bytes)
{
    MPI_Recv(data, (int)bytes, MPI_BYTE, rank, tag, messages->comm.mpi, MPI_STATUS_IGNORE);
}

void messages_free(Messages *messages)
{
    free(messages->pending.items);
}
