#include "domain/messages.h"

#include <stdlib.h>

static MPI_Request *new_request(Post *post)
{
    post->pending.items = memory_reserve(post->pending.items, &post->pending.capacity,
                                         post->pending.count + 1, sizeof(MPI_Request));
    return &post->pending.items[post->pending.count++];
}

void post_send(Post *post, int rank, int tag, const void *data, size_t bytes)
{
    post->messages++;
    post->bytes += (double)bytes;
    MPI_Isend(data, (int)bytes, MPI_BYTE, rank, tag, post->team.comm, new_request(post));
}

void post_receive(Post *post, int rank, int tag, void *data, size_t bytes)
{
    MPI_Irecv(data, (int)bytes, MPI_BYTE, rank, tag, post->team.comm, new_request(post));
}

void post_wait(Post *post)
{
    if (post->pending.count > 0)
        MPI_Waitall((int)post->pending.count, post->pending.items, MPI_STATUSES_IGNORE);
    post->pending.count = 0;
}

size_t post_probe(Post *post, int rank, int tag)
{
    MPI_Status status;
    int bytes = 0;
    MPI_Probe(rank, tag, post->team.comm, &status);
    MPI_Get_count(&status, MPI_BYTE, &bytes);
    return (size_t)bytes;
}

void post_take(Post *post, int rank, int tag, void *data, size_t bytes)
{
    MPI_Recv(data, (int)bytes, MPI_BYTE, rank, tag, post->team.comm, MPI_STATUS_IGNORE);
}

void post_free(Post *post)
{
    free(post->pending.items);
}
