/* Links that have followed the mask through many changes are those that its cells now call for. */
#include "fluid/fluid.h"

#include "near.h"

#include <gsl/gsl_rng.h>

enum { SPHERES = 7, ROUNDS = 12 };

typedef struct {
    int size[3];
    Precision precision;
    NarrowGaps rule;
} Kind;

typedef struct {
    Field field;
    SolidMask mask;
    Links links;
} Linked;

/* A number of its own for each population, which single precision holds. */
static double label_of(const int size[3], Cell cell, int q)
{
    return ((cell.z * size[1] + cell.y) * size[0] + cell.x) * LATTICE_DIRECTIONS + q + 1;
}

static void label_cells(Field *field)
{
    const int *size = field->size;
    for (int number = 0; number < size[0] * size[1] * size[2]; number++) {
        const Cell cell = {number % size[0], number / size[0] % size[1],
                           number / size[0] / size[1]};
        double f[LATTICE_DIRECTIONS];
        for (int q = 0; q < LATTICE_DIRECTIONS; q++)
            f[q] = label_of(size, cell, q);
        field_set_cell(field, cell, f);
    }
}

/* Changes this share of the cells, in the halo too, to fluid or to any sphere. */
static void change_at_random(Linked *box, gsl_rng *random, double share, double solid)
{
    const int *size = box->mask.size;
    LIST(CellChange) covered = {0}, freed = {0};
    for (int z = 0; z <= size[2]; z++) {
        for (int y = -1; y <= size[1]; y++) {
            for (int x = -1; x <= size[0]; x++) {
                CellChange change = {{x, y, z}, solid_mask_at(&box->mask, (Cell){x, y, z}), FLUID};
                if (gsl_rng_uniform(random) < solid)
                    change.after = (SphereIndex)gsl_rng_uniform_int(random, SPHERES);
                if (change.after == change.before || gsl_rng_uniform(random) >= share)
                    continue;
                if (change.after == FLUID)
                    *LIST_APPEND(freed) = change;
                else
                    *LIST_APPEND(covered) = change;
            }
        }
    }
    links_cover_cells(&box->links, &box->field, &box->mask, covered.items, covered.count);
    links_uncover_cells(&box->links, &box->field, &box->mask, freed.items, freed.count);
    free(covered.items);
    free(freed.items);
}

static bool is_solid(const SolidMask *mask, Cell cell, int q)
{
    return solid_mask_at(mask, cell_towards(cell, q)) != FLUID;
}

/* The two rules, in the words of shearbed-method(7). */
static bool meets_half_way(const Linked *box, Cell cell, int q)
{
    bool pinched = false;
    FOR_DIRECTIONS (any)
        pinched |= is_solid(&box->mask, cell, any) && is_solid(&box->mask, cell, opposite(any));
    return box->links.rule == NARROW_GAPS_STABLE ? pinched
                                                 : is_solid(&box->mask, cell, opposite(q));
}

/* Marks each of its links in `seen`, by its label. */
static void check_pack(const Linked *box, const Tile *tile, int pack, Cell corner, bool *seen)
{
    const int lanes = box->links.lanes;
    const int used = (int)(tile->heads[pack] % (1U << HEAD_USED_BITS));
    assert_in_range(used, 1, lanes);
    for (int lane = 0; lane < lanes; lane++) {
        const Link link = tile->links[pack * lanes + lane];
        const double along = field_read(&box->field, tile->values, 2 * pack * lanes + lane);
        const double against = field_read(&box->field, tile->values, (2 * pack + 1) * lanes + lane);
        if (lane >= used) {
            assert_true(link == NO_LINK && along == 0 && against == 0);
            continue;
        }
        const Cell cell = {(int)(link & LINK_WIDEST_BOX),
                           corner.y + (int)((link >> LINK_Y_SHIFT) % (1U << LINK_Y_BITS)),
                           corner.z};
        const int q = (int)(((link >> LINK_Q_SHIFT) + REST) % (1U << LINK_Q_BITS));
        assert_in_range(cell.x - corner.x, 0, box->links.tile_size[0] - 1);
        assert_int_equal(solid_mask_at(&box->mask, cell), FLUID);
        assert_int_equal(solid_mask_at(&box->mask, cell_towards(cell, q)),
                         head_sphere(tile->heads[pack]));
        assert_int_equal((link & LINK_HALF_WAY) != 0, meets_half_way(box, cell, q));
        assert_true(along == label_of(box->field.size, cell, q));
        assert_true(against == label_of(box->field.size, cell, opposite(q)));
        assert_false(seen[(size_t)along]);
        seen[(size_t)along] = true;
    }
}

static void check_links(Linked *box)
{
    const int *size = box->field.size, *count = box->links.tile_count;
    const int cells = size[0] * size[1] * size[2];
    bool *seen = memory_new((size_t)cells * LATTICE_DIRECTIONS + 1, sizeof *seen);
    for (int number = 0; number < (int)box->links.count; number++) {
        Tile *tile = &box->links.tiles[number];
        links_settle(&box->links, box->field.precision, tile);
        const Cell corner = {number % count[0] * box->links.tile_size[0],
                             number / count[0] % count[1] * box->links.tile_size[1],
                             number / count[0] / count[1]};
        int open_packs[SPHERES] = {0};
        for (int pack = 0; pack < tile->count; pack++) {
            check_pack(box, tile, pack, corner, seen);
            if (!(tile->heads[pack] & (PackHead)box->links.lanes))
                assert_int_equal(open_packs[head_sphere(tile->heads[pack])]++, 0);
        }
    }
    for (int number = 0; number < cells; number++) {
        const Cell cell = {number % size[0], number / size[0] % size[1],
                           number / size[0] / size[1]};
        FOR_DIRECTIONS (q)
            assert_int_equal(seen[(size_t)label_of(size, cell, q)],
                             solid_mask_at(&box->mask, cell) == FLUID &&
                                 solid_mask_at(&box->mask, cell_towards(cell, q)) >= 0);
    }
    free(seen);
}

/* The box has a floor, and another rank above it. Every third round is not settled before the
 * next, and the last one clears all spheres away. */
static void follow_changes(Kind kind, gsl_rng *random)
{
    Linked box = {0};
    Error error;
    assert_true(field_create(&box.field, kind.size, kind.precision, &error));
    assert_true(solid_mask_create(&box.mask, kind.size, true, false,
                                  precision_lanes(kind.precision), &error));
    label_cells(&box.field);
    links_create(&box.links, &box.field, &box.mask, kind.rule);
    for (int round = 1; round <= ROUNDS; round++) {
        change_at_random(&box, random, round % 2 ? 0.3 : 0.02, round <= ROUNDS / 2 ? 0.1 : 0.6);
        if (round % 3 != 0)
            check_links(&box);
    }
    links_free(&box.links);
    links_create(&box.links, &box.field, &box.mask, kind.rule);
    check_links(&box);
    change_at_random(&box, random, 1, 0);
    check_links(&box);
    links_free(&box.links);
    solid_mask_free(&box.mask);
    field_free(&box.field);
}

static void edited_links_match_the_mask(void **state)
{
    (void)state;
    gsl_rng *random = gsl_rng_alloc(gsl_rng_mt19937);
    /* A tile of the first has many rows, and one of the second a part of a row. */
    const Precision precisions[] = {PRECISION_SINGLE, PRECISION_DOUBLE};
    for (size_t k = 0; k < LENGTH(precisions); k++) {
        for (NarrowGaps rule = NARROW_GAPS_STABLE; rule <= NARROW_GAPS_PAPER; rule++) {
            follow_changes((Kind){{37, 41, 3}, precisions[k], rule}, random);
            follow_changes((Kind){{1100, 2, 2}, precisions[k], rule}, random);
        }
    }
    gsl_rng_free(random);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(edited_links_match_the_mask)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
