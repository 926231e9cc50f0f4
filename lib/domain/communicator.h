/* The ranks that run one simulation. Every function but the first three is collective. */
#ifndef SHEARBED_DOMAIN_COMMUNICATOR_H
#define SHEARBED_DOMAIN_COMMUNICATOR_H

#include "base/error.h"

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    MPI_Comm mpi; /* MPI_COMM_NULL for one rank that runs without MPI */
    int rank, size;
} Communicator;

/* One rank, which makes no MPI call. */
Communicator comm_alone(void);

/* Starts MPI if a launcher started this process; otherwise the same as comm_alone(), which spares
 * a pipeline MPI's start-up. */
Communicator comm_start(void);
void comm_stop(void);

/* True if `ok` on all ranks. Otherwise all get the error of the first rank that failed. */
bool comm_agree(const Communicator *comm, bool ok, Error *error);

/* From rank 0. */
void comm_broadcast(const Communicator *comm, void *data, size_t bytes);

/* In place, with the result on all ranks. */
void comm_max(const Communicator *comm, double *values, size_t count);
void comm_sum(const Communicator *comm, int64_t *values, size_t count);

/* The sum of `value` over the ranks that share this rank's memory. */
double comm_sum_on_node(const Communicator *comm, double value);

/* All ranks' items in order of rank, on rank 0, which frees them; NULL and 0 elsewhere. */
void *comm_gather(const Communicator *comm, const void *items, size_t count, size_t size,
                  size_t *total);

/* Each of several ranks sends so many items to each, and gets so many, in order of rank. */
void comm_deal(const Communicator *comm, const void *sent, const int *sent_counts, void *received,
               const int *received_counts, size_t size);

/* The ranks that name the same group, in order of `place`. Release it with comm_release(). */
Communicator comm_split(const Communicator *comm, int group, int place);

/* Makes a communicator of the first `size` ranks; false on the others. Release it with
 * comm_release(). */
bool comm_narrow(const Communicator *comm, int size, Communicator *narrowed);
void comm_release(Communicator *narrowed);

#endif
