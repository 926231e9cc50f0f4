/* A grid for each doubling of the diameter (Ogarko and Luding 2012). A grain looks for partners in
 * its own level and the coarser ones. The grids are hashed, so that empty space costs nothing. */
#include "grains/neighbours.h"

#include <stdlib.h>

enum { MOST_LEVELS = 8 };

/* Keeps cell numbers small whatever the size of the box. */
#define MOST_CELLS_PER_EDGE 1048576.0

typedef struct {
    Vec3 position; /* wrapped into the box */
    double radius;
    int64_t cell;
    uint32_t index;
} Entry;

typedef struct {
    size_t count;
    double largest_radius;
    int64_t nx, ny, stride_y, stride_z;
    Vec3 cells_per_length;
    uint64_t bucket_mask;
    uint32_t *bucket_start;
    Entry *entries;
} Level;

typedef struct {
    double lx, ly, gap, largest_diameter;
    Level levels[MOST_LEVELS]; /* the coarsest first */
} Grid;

static int level_of(const Grid *grid, double diameter)
{
    int level = 0;
    double bound = grid->largest_diameter / 2;
    while (diameter < bound && level < MOST_LEVELS - 1) {
        bound /= 2;
        level++;
    }
    return level;
}

static int64_t cell_of(double coordinate, double cells_per_length)
{
    return (int64_t)floor(
        fmin(fmax(coordinate * cells_per_length, -MOST_CELLS_PER_EDGE), 2 * MOST_CELLS_PER_EDGE));
}

/* For cells less than one period outside [0, n). */
static int64_t wrap_cell(int64_t cell, int64_t n)
{
    return cell < 0 ? cell + n : cell >= n ? cell - n : cell;
}

static Entry entry_of(const Grid *grid, const Level *level, const Grain *grain, size_t index)
{
    const Vec3 p = grain->position, scale = level->cells_per_length;
    const Vec3 wrapped = {p.x - grid->lx * floor(p.x / grid->lx),
                          p.y - grid->ly * floor(p.y / grid->ly), p.z};
    const int64_t cell = wrap_cell(cell_of(wrapped.x, scale.x), level->nx) +
                         wrap_cell(cell_of(wrapped.y, scale.y), level->ny) * level->stride_y +
                         cell_of(wrapped.z, scale.z) * level->stride_z;
    return (Entry){wrapped, grain->diameter / 2, cell, (uint32_t)index};
}

static void level_lay_out(Level *level, const Grid *grid)
{
    const double width = 2 * level->largest_radius + grid->gap;
    level->nx = (int64_t)fmin(fmax(1, floor(grid->lx / width)), MOST_CELLS_PER_EDGE);
    level->ny = (int64_t)fmin(fmax(1, floor(grid->ly / width)), MOST_CELLS_PER_EDGE);
    /* Odd strides spread a small part of a large grid over all buckets. */
    level->stride_y = level->nx | 1;
    level->stride_z = (level->stride_y * level->ny) | 1;
    level->cells_per_length =
        (Vec3){(double)level->nx / grid->lx, (double)level->ny / grid->ly, 1 / width};
    uint64_t buckets = 16;
    while (buckets < 2 * level->count)
        buckets *= 2;
    level->bucket_mask = buckets - 1;
    level->bucket_start = memory_new(buckets + 2, sizeof *level->bucket_start);
    level->entries = memory_new(level->count, sizeof *level->entries);
}

static void grid_fill(Grid *grid, const Grain *grains, size_t count)
{
    for (size_t i = 0; i < count; i++)
        grid->largest_diameter = fmax(grid->largest_diameter, grains[i].diameter);
    for (size_t i = 0; i < count; i++) {
        Level *level = &grid->levels[level_of(grid, grains[i].diameter)];
        level->count++;
        level->largest_radius = fmax(level->largest_radius, grains[i].diameter / 2);
    }
    for (int l = 0; l < MOST_LEVELS; l++)
        level_lay_out(&grid->levels[l], grid);

    /* A counting sort by bucket. The counts stand two places up, the cursors then one place up,
     * and so the starts end in their own place. */
    for (size_t i = 0; i < count; i++) {
        Level *level = &grid->levels[level_of(grid, grains[i].diameter)];
        const Entry entry = entry_of(grid, level, &grains[i], i);
        level->bucket_start[((uint64_t)entry.cell & level->bucket_mask) + 2]++;
    }
    for (Level *level = grid->levels; level < grid->levels + MOST_LEVELS; level++)
        for (uint64_t b = 0; b <= level->bucket_mask; b++)
            level->bucket_start[b + 2] += level->bucket_start[b + 1];
    for (size_t i = 0; i < count; i++) {
        Level *level = &grid->levels[level_of(grid, grains[i].diameter)];
        const Entry entry = entry_of(grid, level, &grains[i], i);
        const uint64_t bucket = (uint64_t)entry.cell & level->bucket_mask;
        level->entries[level->bucket_start[bucket + 1]++] = entry;
    }
}

typedef struct {
    int64_t first, last;
} CellRange;

/* The cells within `reach` along a periodic axis of n cells, each once. */
static CellRange periodic_range(double centre, double reach, double cells_per_length, int64_t n)
{
    const CellRange range = {cell_of(centre - reach, cells_per_length),
                             cell_of(centre + reach, cells_per_length)};
    return range.last - range.first >= n ? (CellRange){0, n - 1} : range;
}

static double periodic_distance(double a, double b, double period)
{
    const double direct = fabs(a - b), around = period - direct;
    return direct < around ? direct : around;
}

/* Appends the partners in the cells first..last, which lie in one row, from index `least` up. */
static void search_row(const Grid *grid, const Level *level, const Entry *self, uint32_t least,
                       CellRange cells, IndexPairs *found)
{
    while (cells.first <= cells.last) {
        /* Neighbouring cells have neighbouring buckets, up to the end of the table. */
        const uint64_t bucket = (uint64_t)cells.first & level->bucket_mask;
        const int64_t to_end = (int64_t)(level->bucket_mask - bucket);
        const int64_t last = cells.last - cells.first < to_end ? cells.last : cells.first + to_end;
        const uint32_t begin = level->bucket_start[bucket];
        const uint32_t end = level->bucket_start[bucket + (uint64_t)(last - cells.first) + 1];
        if (found->count + (end - begin) > found->capacity)
            found->items = memory_reserve(found->items, &found->capacity,
                                          found->count + (end - begin), sizeof *found->items);
        for (const Entry *other = level->entries + begin; other < level->entries + end; other++) {
            const Vec3 apart = {periodic_distance(self->position.x, other->position.x, grid->lx),
                                periodic_distance(self->position.y, other->position.y, grid->ly),
                                self->position.z - other->position.z};
            const double reach = self->radius + other->radius + grid->gap;
            /* Always written and counted if it is wanted: a branch here is unpredictable. */
            found->items[found->count] = (IndexPair){self->index, other->index};
            found->count += (size_t)(vec3_dot(apart, apart) < reach * reach) &
                            (size_t)(other->index >= least) & (size_t)(other->cell >= cells.first) &
                            (size_t)(other->cell <= last);
        }
        cells.first = last + 1;
    }
}

static void search_level(const Grid *grid, const Level *level, const Entry *self, uint32_t least,
                         IndexPairs *found)
{
    const double reach = self->radius + level->largest_radius + grid->gap;
    const Vec3 p = self->position, scale = level->cells_per_length;
    const CellRange xs = periodic_range(p.x, reach, scale.x, level->nx);
    const CellRange ys = periodic_range(p.y, reach, scale.y, level->ny);
    const CellRange zs = {cell_of(p.z - reach, scale.z), cell_of(p.z + reach, scale.z)};
    const int64_t west = wrap_cell(xs.first, level->nx), east = wrap_cell(xs.last, level->nx);
    for (int64_t z = zs.first; z <= zs.last; z++)
        for (int64_t y = ys.first; y <= ys.last; y++) {
            const int64_t row = wrap_cell(y, level->ny) * level->stride_y + z * level->stride_z;
            const bool wraps = east < west;
            const CellRange start = {row + west, row + (wraps ? level->nx - 1 : east)};
            search_row(grid, level, self, least, start, found);
            if (wraps)
                search_row(grid, level, self, least, (CellRange){row, row + east}, found);
        }
}

/* A counting sort by the first index, then insertion among the few that share it. */
static void sort_pairs(IndexPairs *found, size_t grain_count, IndexPairs *sorted)
{
    size_t *cursor = memory_new(grain_count + 1, sizeof *cursor);
    for (IndexPair *pair = found->items; pair < found->items + found->count; pair++) {
        const IndexPair as_found = *pair;
        pair->first = as_found.first < as_found.second ? as_found.first : as_found.second;
        pair->second = as_found.first < as_found.second ? as_found.second : as_found.first;
        cursor[pair->first + 1]++;
    }
    for (size_t i = 0; i < grain_count; i++)
        cursor[i + 1] += cursor[i];
    IndexPair *items =
        memory_reserve(sorted->items, &sorted->capacity, found->count, sizeof *items);
    for (size_t k = 0; k < found->count; k++)
        items[cursor[found->items[k].first]++] = found->items[k];
    free(cursor);

    for (size_t k = 1; k < found->count; k++) {
        const IndexPair pair = items[k];
        size_t at = k;
        for (; at > 0 && items[at - 1].first == pair.first && items[at - 1].second > pair.second;
             at--)
            items[at] = items[at - 1];
        items[at] = pair;
    }
    sorted->items = items;
    sorted->count = found->count;
}

void neighbours_find(const Grain *grains, size_t count, double lx, double ly, double gap,
                     IndexPairs *pairs)
{
    Grid grid = {.lx = lx, .ly = ly, .gap = gap};
    grid_fill(&grid, grains, count);

    IndexPairs found = {0};
    found.items = memory_reserve(NULL, &found.capacity, pairs->capacity + 16, sizeof *found.items);
    for (const Level *own = grid.levels; own < grid.levels + MOST_LEVELS; own++)
        for (const Entry *self = own->entries; self < own->entries + own->count; self++)
            for (const Level *level = grid.levels; level <= own; level++)
                if (level->count > 0)
                    search_level(&grid, level, self, level == own ? self->index + 1 : 0, &found);
    sort_pairs(&found, count, pairs);

    free(found.items);
    for (int l = 0; l < MOST_LEVELS; l++) {
        free(grid.levels[l].bucket_start);
        free(grid.levels[l].entries);
    }
}
