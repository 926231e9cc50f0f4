/* Messages between two ranks, counted. Post any number of sends and receives, then wait for all;
 * their memory must last until then. */
#ifndef SHEARBED_DOMAIN_MESSAGES_H
#define SHEARBED_DOMAIN_MESSAGES_H

#include "base/memory.h"
#include "domain/communicator.h"

/* A wave of the halo, or a route, adds its number to the tag. */
typedef enum { TAG_POPULATIONS = 0, TAG_NOTES = 16, TAG_MOMENTS = 32, TAG_PARCELS } Tag;

/* Sends and receives that are under way. */
typedef LIST(MPI_Request) Transit;

typedef struct {
    Communicator comm;
    Transit pending;
    double messages, bytes; /* sent so far */
} Messages;

void messages_send(Messages *messages, int rank, int tag, const void *data, size_t bytes);

/* The message may be shorter. */
void messages_receive(Messages *messages, int rank, int tag, void *data, size_t bytes);
void messages_wait(Messages *messages);

/* Moves all that has been posted to `transit`, which is empty, to be waited for on its own. */
void messages_set_aside(Messages *messages, Transit *transit);
void transit_wait(Transit *transit);

/* Whether all is done. MPI moves a long message on only during a call such as this. */
bool transit_test(Transit *transit);

/* For a message of unknown size: waits until it has come and gives its size; then takes it. */
size_t messages_probe(Messages *messages, int rank, int tag);
void messages_take(Messages *messages, int rank, int tag, void *data, size_t bytes);

void messages_free(Messages *messages);

#endif
