/* Maps the grains onto one rank's cells and halo. A cell is solid when its centre lies in a grain,
 * surface included; inside several, it stays with the one that had it first, and otherwise goes to
 * the lowest id.
 *
 * Each periodic image of a grain that is near the box is one of the fluid's spheres. A sphere keeps
 * a list of the cells close to its surface, and looks at it only when it has moved farther than the
 * closest of them was. So a creeping grain costs nothing, and nothing is approximated. */
#ifndef SHEARBED_COUPLING_MAPPING_H
#define SHEARBED_COUPLING_MAPPING_H

#include "coupling/shared_cell.h"
#include "domain/decomposition.h"
#include "fluid/solid_mask.h"

typedef struct Mapping Mapping;

/* Covers the cells, which must all be fluid, with the grains. These are in order of id, as in all
 * calls; `shared` may name cells of other ranks. The mapping keeps `mask`. */
Mapping *mapping_create(SolidMask *mask, const Decomposition *domains, int rank,
                        const Grain *grains, size_t count, const SharedCell *shared,
                        size_t shared_count);
void mapping_destroy(Mapping *mapping);

/* Takes a new set of grains, and images of them that last until one has moved by GHOST_SKIN. */
void mapping_regroup(Mapping *mapping, const Grain *grains, size_t count);

/* Moves the spheres with their grains, and lists the cells whose sphere must change, in order of
 * z, y and x. The caller makes those changes in the solid mask before the next call. */
const CellChange *mapping_follow(Mapping *mapping, const Grain *grains, size_t *count);

/* Some spheres may be out of use. */
const Sphere *mapping_spheres(const Mapping *mapping, size_t *count);

/* The index of a sphere's grain, or −1 if it is out of use. */
ptrdiff_t mapping_grain_of(const Mapping *mapping, SphereIndex sphere);

/* The cells of the box that lie in several grains. The caller frees them. */
SharedCell *mapping_shared_cells(const Mapping *mapping, size_t *count);

/* In order of z, y and x, as mapping_create() needs them. */
int shared_cell_compare(const void *a, const void *b);

#endif
