/* Messages between two ranks, counted. Post any number of sends and receives, then wait for all;
 * their memory must last until then. */
#ifndef SHEARBED_DOMAIN_MESSAGES_H
#define SHEARBED_DOMAIN_MESSAGES_H

#include "base/memory.h"
#include "domain/communicator.h"

/* Neighbours in the lattice add the direction to their tag: one rank may lie in several. */
typedef enum {
    TAG_POPULATIONS = 0,
    TAG_MOMENTS = 32,
    TAG_PARCELS = 64,
    TAG_NOTES, /* plus the route */
} Tag;

typedef struct {
    Communicator comm;
    LIST(MPI_Request) pending;
    double messages, bytes; /* sent so far */
} Messages;

void messages_send(Messages *messages, int rank, int tag, const void *data, size_t bytes);
void messages_receive(Messages *messages, int rank, int tag, void *data, size_t bytes);
void messages_wait(Messages *messages);

/* For a message of unknown size: waits until it has come and gives its size; then takes it. */
size_t messages_probe(Messages *messages, int rank, int tag);
void messages_take(Messages *messages, int rank, int tag, void *data, size_t bytes);

void messages_free(Messages *messages);

#endif
