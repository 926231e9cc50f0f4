#include "coupling/mapping.h"

#include "coupling/ghosts.h"
#include "coupling/surface_cells.h"

#include <stdlib.h>
#include <string.h>

/* Which image of which grain a sphere is. */
typedef struct {
    GrainId id;
    long period[2]; /* how many box lengths it lies behind its grain, in x and y */
} Image;

typedef struct {
    Image image;
    ptrdiff_t grain; /* its index; −1 while the sphere is out of use */
    SurfaceCells surface;
} Site;

/* A sphere that holds a cell which another occupies. */
typedef struct {
    Cell cell;
    SphereIndex sphere;
} Claim;

typedef LIST(SphereIndex) SphereIndices;
typedef LIST(Claim) Claims;

struct Mapping {
    SolidMask *mask;
    Box box;
    int periods[2];
    CellRange range; /* box and halo, without the walls */
    LIST(Sphere) spheres;
    LIST(Site) sites;      /* one for each sphere */
    SphereIndices ordered; /* the spheres in use, in order of their images */
    SphereIndices spare;
    Claims claims, next_claims; /* in order of cells */
    Passages passages;
    LIST(CellChange) changes;
};

static int image_compare(Image a, Image b)
{
    if (a.id != b.id)
        return a.id < b.id ? -1 : 1;
    for (int axis = 0; axis < 2; axis++)
        if (a.period[axis] != b.period[axis])
            return a.period[axis] < b.period[axis] ? -1 : 1;
    return 0;
}

static Sphere sphere_of(const Mapping *mapping, const Grain *grain, Image image)
{
    const Vec3 p = grain->position, whole = {floor(p.x), floor(p.y), floor(p.z)};
    const int *origin = mapping->box.origin;
    const Cell anchor = {(int)((long)whole.x - image.period[0] * mapping->periods[0] - origin[0]),
                         (int)((long)whole.y - image.period[1] * mapping->periods[1] - origin[1]),
                         (int)whole.z - origin[2]};
    return (Sphere){anchor, vec3_sub((Vec3){0.5, 0.5, 0.5}, vec3_sub(p, whole)),
                    grain->diameter / 2, grain->velocity, grain->spin};
}

static SphereIndex new_sphere(Mapping *mapping, const Grain *grain, Image image)
{
    if (mapping->spare.count == 0) {
        *LIST_APPEND(mapping->spare) = (SphereIndex)mapping->sites.count;
        *LIST_APPEND(mapping->sites) = (Site){0};
        *LIST_APPEND(mapping->spheres) = (Sphere){0};
    }
    const SphereIndex sphere = mapping->spare.items[--mapping->spare.count];
    mapping->spheres.items[sphere] = sphere_of(mapping, grain, image);
    mapping->sites.items[sphere].image = image;
    surface_cells_start(&mapping->sites.items[sphere].surface, &mapping->spheres.items[sphere],
                        mapping->range);
    return sphere;
}

static void retire_sphere(Mapping *mapping, SphereIndex sphere)
{
    mapping->sites.items[sphere].grain = -1;
    *LIST_APPEND(mapping->spare) = sphere;
}

/* Takes the image's sphere from the old ones, of which `*next` are dealt with, or makes it. A new
 * or a retired sphere is too far away to hold a cell. */
static SphereIndex keep_or_make(Mapping *mapping, const SphereIndices *old, size_t *next,
                                const Grain *grain, Image image)
{
    for (; *next < old->count; ++*next) {
        const int order = image_compare(mapping->sites.items[old->items[*next]].image, image);
        if (order == 0)
            return old->items[(*next)++];
        if (order > 0)
            break;
        retire_sphere(mapping, old->items[*next]);
    }
    return new_sphere(mapping, grain, image);
}

/* The periods of the images that come within the margin of the halo's cell centres along an axis;
 * none if first > last. */
static void periods_near(const Mapping *mapping, const Grain *grain, int axis, long *first,
                         long *last)
{
    const double reach = grain->diameter / 2 + GHOST_SKIN + 0.5;
    const double above_origin = vec3_at(grain->position, axis) - mapping->box.origin[axis];
    const double least = above_origin - mapping->box.size[axis] - reach,
                 most = above_origin + reach;
    *first = axis < 2 ? (long)ceil(least / mapping->periods[axis]) : least > 0;
    *last = axis < 2 ? (long)floor(most / mapping->periods[axis]) : -(most < 0);
}

void mapping_regroup(Mapping *mapping, const Grain *grains, size_t count)
{
    const SphereIndices old = mapping->ordered;
    size_t next = 0;
    mapping->ordered = (SphereIndices){0};
    for (size_t i = 0; i < count; i++) {
        long first[3], last[3];
        for (int axis = 0; axis < 3; axis++)
            periods_near(mapping, &grains[i], axis, &first[axis], &last[axis]);
        for (long px = first[0]; first[2] <= last[2] && px <= last[0]; px++) {
            for (long py = first[1]; py <= last[1]; py++) {
                const Image image = {grains[i].id, {px, py}};
                const SphereIndex sphere = keep_or_make(mapping, &old, &next, &grains[i], image);
                mapping->sites.items[sphere].grain = (ptrdiff_t)i;
                *LIST_APPEND(mapping->ordered) = sphere;
            }
        }
    }
    for (; next < old.count; next++)
        retire_sphere(mapping, old.items[next]);
    free(old.items);
}

static GrainId id_of(const Mapping *mapping, SphereIndex sphere)
{
    return mapping->sites.items[sphere].image.id;
}

static int claim_compare(const void *a, const void *b)
{
    return cell_compare(((const Claim *)a)->cell, ((const Claim *)b)->cell);
}

static void fill_sphere(Mapping *mapping, SphereIndex index)
{
    const Sphere *sphere = &mapping->spheres.items[index];
    const CellRange around = range_around(sphere, sphere->radius, mapping->range);
    for (int z = around.low.z; z <= around.high.z; z++) {
        for (int y = around.low.y; y <= around.high.y; y++) {
            for (int x = around.low.x; x <= around.high.x; x++) {
                const Cell cell = {x, y, z};
                if (!sphere_holds(sphere, cell))
                    continue;
                if (solid_mask_at(mapping->mask, cell) == FLUID)
                    solid_mask_set(mapping->mask, cell, index);
                else
                    *LIST_APPEND(mapping->claims) = (Claim){cell, index};
            }
        }
    }
}

static SharedCell shared_cell_of(const Mapping *mapping, Cell cell, SphereIndex owner)
{
    const int *origin = mapping->box.origin;
    return (SharedCell){{wrap_index(origin[0] + cell.x, mapping->periods[0]),
                         wrap_index(origin[1] + cell.y, mapping->periods[1]), origin[2] + cell.z},
                        id_of(mapping, owner)};
}

int shared_cell_compare(const void *a, const void *b)
{
    const int32_t *p = ((const SharedCell *)a)->cell, *q = ((const SharedCell *)b)->cell;
    for (int axis = 2; axis >= 0; axis--)
        if (p[axis] != q[axis])
            return p[axis] < q[axis] ? -1 : 1;
    return 0;
}

/* Gives contested cells back to the grains that had them. */
static void restore_owners(Mapping *mapping, const SharedCell *shared, size_t count)
{
    for (size_t k = 0; count > 0 && k < mapping->claims.count; k++) {
        Claim *claim = &mapping->claims.items[k];
        const SharedCell key = shared_cell_of(mapping, claim->cell, claim->sphere);
        const SharedCell *found = bsearch(&key, shared, count, sizeof key, shared_cell_compare);
        if (!found || found->owner != key.owner)
            continue;
        const SphereIndex usurper = solid_mask_at(mapping->mask, claim->cell);
        solid_mask_set(mapping->mask, claim->cell, claim->sphere);
        claim->sphere = usurper;
    }
}

Mapping *mapping_create(SolidMask *mask, const Decomposition *domains, int rank,
                        const Grain *grains, size_t count, const SharedCell *shared,
                        size_t shared_count)
{
    Mapping *mapping = memory_new(1, sizeof *mapping);
    const int *size = mask->size;
    *mapping = (Mapping){.mask = mask,
                         .box = domain_box(domains, rank),
                         .periods = {domains->cells[0], domains->cells[1]},
                         .range = {{-1, -1, mask->has_floor ? 0 : -1},
                                   {size[0], size[1], mask->has_lid ? size[2] - 1 : size[2]}}};
    mapping_regroup(mapping, grains, count);
    for (size_t k = 0; k < mapping->ordered.count; k++)
        fill_sphere(mapping, mapping->ordered.items[k]);
    if (mapping->claims.count > 0)
        qsort(mapping->claims.items, mapping->claims.count, sizeof(Claim), claim_compare);
    restore_owners(mapping, shared, shared_count);
    return mapping;
}

void mapping_destroy(Mapping *mapping)
{
    if (!mapping)
        return;
    for (size_t k = 0; k < mapping->sites.count; k++)
        free(mapping->sites.items[k].surface.cells.items);
    free(mapping->spheres.items);
    free(mapping->sites.items);
    free(mapping->ordered.items);
    free(mapping->spare.items);
    free(mapping->claims.items);
    free(mapping->next_claims.items);
    free(mapping->passages.items);
    free(mapping->changes.items);
    free(mapping);
}

static int passage_compare(const void *a, const void *b)
{
    return cell_compare(((const Passage *)a)->cell, ((const Passage *)b)->cell);
}

/* The claims of one cell are the last of `claims`, from `first` on. */
static void drop_claim(Claims *claims, size_t first, SphereIndex sphere)
{
    for (size_t k = first; k < claims->count; k++)
        if (claims->items[k].sphere == sphere)
            claims->items[k] = claims->items[--claims->count];
}

/* Decides who occupies a cell after its passages. */
static void settle_cell(Mapping *mapping, const Passage *passages, size_t count, size_t first_claim)
{
    Claims *claims = &mapping->next_claims;
    const Cell cell = passages[0].cell;
    const SphereIndex before = solid_mask_at(mapping->mask, cell);
    bool vacant = before == FLUID;
    for (size_t k = 0; k < count; k++) {
        if (passages[k].entered)
            *LIST_APPEND(*claims) = (Claim){cell, passages[k].sphere};
        else if (passages[k].sphere == before)
            vacant = true;
        else
            drop_claim(claims, first_claim, passages[k].sphere);
    }
    if (!vacant)
        return;
    SphereIndex after = FLUID;
    for (size_t k = first_claim; k < claims->count; k++)
        if (after == FLUID || id_of(mapping, claims->items[k].sphere) < id_of(mapping, after))
            after = claims->items[k].sphere;
    drop_claim(claims, first_claim, after);
    *LIST_APPEND(mapping->changes) = (CellChange){cell, before, after};
}

/* Merges the passages with the claims; both are in order of cells. */
static void settle_passages(Mapping *mapping)
{
    const Passages *passages = &mapping->passages;
    const Claims old = mapping->claims;
    Claims *claims = &mapping->next_claims;
    claims->count = 0;
    size_t next = 0;
    for (size_t first = 0, end = 0; first < passages->count; first = end) {
        const Cell cell = passages->items[first].cell;
        while (end < passages->count && cell_compare(passages->items[end].cell, cell) == 0)
            end++;
        while (next < old.count && cell_compare(old.items[next].cell, cell) < 0)
            *LIST_APPEND(*claims) = old.items[next++];
        const size_t first_claim = claims->count;
        while (next < old.count && cell_compare(old.items[next].cell, cell) == 0)
            *LIST_APPEND(*claims) = old.items[next++];
        settle_cell(mapping, passages->items + first, end - first, first_claim);
    }
    while (next < old.count)
        *LIST_APPEND(*claims) = old.items[next++];
    mapping->claims = *claims;
    *claims = old;
}

const CellChange *mapping_follow(Mapping *mapping, const Grain *grains, size_t *count)
{
    Passages *passages = &mapping->passages;
    passages->count = mapping->changes.count = 0;
    for (size_t k = 0; k < mapping->ordered.count; k++) {
        const SphereIndex index = mapping->ordered.items[k];
        Site *site = &mapping->sites.items[index];
        Sphere *sphere = &mapping->spheres.items[index];
        *sphere = sphere_of(mapping, &grains[site->grain], site->image);
        if (k + 1 < mapping->ordered.count)
            surface_cells_prefetch(&mapping->sites.items[mapping->ordered.items[k + 1]].surface);
        size_t passage = passages->count;
        surface_cells_follow(&site->surface, sphere, mapping->range, passages);
        for (; passage < passages->count; passage++) {
            passages->items[passage].sphere = index;
            solid_mask_prefetch(mapping->mask, passages->items[passage].cell);
        }
    }
    if (passages->count > 0) {
        qsort(passages->items, passages->count, sizeof(Passage), passage_compare);
        settle_passages(mapping);
    }
    *count = mapping->changes.count;
    return mapping->changes.items;
}

const Sphere *mapping_spheres(const Mapping *mapping, size_t *count)
{
    *count = mapping->spheres.count;
    return mapping->spheres.items;
}

ptrdiff_t mapping_grain_of(const Mapping *mapping, SphereIndex sphere)
{
    return mapping->sites.items[sphere].grain;
}

SharedCell *mapping_shared_cells(const Mapping *mapping, size_t *count)
{
    SharedCell *shared = memory_new(mapping->claims.count, sizeof *shared);
    *count = 0;
    for (size_t k = 0; k < mapping->claims.count; k++) {
        const Cell cell = mapping->claims.items[k].cell;
        const bool repeated = k > 0 && cell_compare(mapping->claims.items[k - 1].cell, cell) == 0;
        if (!repeated && cell_inside(cell, mapping->box.size))
            shared[(*count)++] = shared_cell_of(mapping, cell, solid_mask_at(mapping->mask, cell));
    }
    return shared;
}
