/* What a checkpoint must keep of the mapping. */
#ifndef SHEARBED_COUPLING_SHARED_CELL_H
#define SHEARBED_COUPLING_SHARED_CELL_H

#include "grains/grain.h"

/* A cell inside two overlapping grains stays with the one that had it first. */
typedef struct {
    int32_t cell[3];
    GrainId owner;
} SharedCell;

#endif
