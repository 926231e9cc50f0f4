/* The ranks that run one simulation. Every function but the first four is collective. */
#ifndef SHEARBED_DOMAIN_COMMUNICATOR_H
#define SHEARBED_DOMAIN_COMMUNICATOR_H

#include "base/error.h"

#include <mpi.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    MPI_Comm comm; /* MPI_COMM_NULL for a team of one that runs without MPI */
    int rank, size;
} Team;

/* True under mpirun, srun and their like. */
bool team_launched(void);

/* A team of one, which makes no MPI call. */
Team team_alone(void);

/* Starts MPI if a launcher started this process; otherwise the same as team_alone(), which spares
 * a pipeline MPI's start-up. */
Team team_start(void);
void team_stop(void);

/* True if `ok` on all ranks. Otherwise all get the error of the first rank that failed. */
bool team_agree(const Team *team, bool ok, Error *error);

/* From rank 0. */
void team_broadcast(const Team *team, void *data, size_t bytes);

/* In place, with the result on all ranks. */
void team_max(const Team *team, double *values, size_t count);
void team_sum(const Team *team, int64_t *values, size_t count);

/* The sum of `value` over the ranks that share this rank's memory. */
double team_sum_on_node(const Team *team, double value);

/* All ranks' items in order of rank, on rank 0, which frees them; NULL and 0 elsewhere. */
void *team_gather(const Team *team, const void *items, size_t count, size_t size, size_t *total);

/* Makes a team of the first `size` ranks; false on the others. Release it with team_release(). */
bool team_narrow(const Team *team, int size, Team *narrowed);
void team_release(Team *narrowed);

#endif
