/* Reads each rank's part of a dataset of populations, in large pieces.
 *
 * In the file, a rank's cells are short stretches of long lines along x. So the ranks that lie in
 * one row along x take turns to read all their lines of a plane at once, and deal out the parts. */
#ifndef SHEARBED_STORE_LATTICE_READER_H
#define SHEARBED_STORE_LATTICE_READER_H

#include "store/lattice_file.h"

typedef void PlaneTaker(Box plane, const void *values, void *context);

/* Collective; each rank has the file open. Calls `take` for each plane of the rank's own box, with
 * values that mean nothing if the file has failed on any rank. */
void lattice_read(const Communicator *comm, StoreFile *file, const CellData *data, Box whole,
                  Box own, PlaneTaker *take, void *context);

#endif
