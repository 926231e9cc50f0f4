#include "fluid/walls.h"

static int wall_plane(const Field *field, WallSide side)
{
    return side == WALL_LID ? field->size[2] - 1 : 0;
}

static bool runs_into(int q, Wall wall)
{
    return LATTICE[q][2] == (wall.side == WALL_LID ? 1 : -1);
}

/* What a moving wall takes from a population of direction q. */
static double wall_drag(int q, Vec3 velocity)
{
    return 6 * lattice_weight(q) * vec3_dot(lattice_velocity(q), velocity);
}

/* The direction in which q comes back. A mirror too returns it to the cell that it left, not to the
 * next: that needs no message, and is exact where the flow does not vary along the wall. */
static int reflected(int q, Wall wall)
{
    return wall.slips ? q - LATTICE[q][2] * (LATTICE_DIRECTIONS - FACE_DIRECTIONS) : opposite(q);
}

static void reflect_row(Field *field, int y, int z, int q, Wall wall)
{
    const int back = reflected(q, wall), nx = field->size[0];
    const double drag = wall_drag(q, wall.velocity);
    const ptrdiff_t start = field_index(field, (Cell){0, y, z});
    const ptrdiff_t from = start + field->leaving[q], to = start + field->arriving[back];
    void *target = field_address(field, field->values, to);
    const void *source = field_address(field, field->values, from);
    if (field->precision == PRECISION_SINGLE)
        for (int x = 0; x < nx; x++)
            ((float *)target)[x] = (float)(((const float *)source)[x] - drag);
    else
        for (int x = 0; x < nx; x++)
            ((double *)target)[x] = ((const double *)source)[x] - drag;
    if (LATTICE[back][0] != 0)
        field_write(field, field->face_arriving[back], (ptrdiff_t)z * field->size[1] + y,
                    field_read(field, field->values, to + (LATTICE[back][0] > 0 ? 0 : nx - 1)));
}

void wall_reflect(Field *field, Wall wall)
{
    FOR_DIRECTIONS (q)
        for (int y = 0; runs_into(q, wall) && y < field->size[1]; y++)
            reflect_row(field, y, wall_plane(field, wall.side), q, wall);
}

/* Σ c (f + f̄). The term in u_w that a grain has sums to 0 over the directions of a cell. */
static Vec3 cell_force(const Field *field, Cell cell, Wall wall)
{
    Vec3 force = {0};
    FOR_DIRECTIONS (q) {
        if (!runs_into(q, wall))
            continue;
        const double drag = wall_drag(q, wall.velocity);
        force =
            vec3_add_scaled(force, 2 * field_leaving(field, cell, q) - drag, lattice_velocity(q));
    }
    return wall.slips ? (Vec3){0, 0, force.z} : force;
}

void wall_add_force(const Field *field, const SolidMask *mask, Wall wall, FixedSum force[3])
{
    for (int y = 0; y < field->size[1]; y++) {
        for (int x = 0; x < field->size[0]; x++) {
            const Cell cell = {x, y, wall_plane(field, wall.side)};
            if (solid_mask_at(mask, cell) != FLUID)
                continue;
            const Vec3 part = cell_force(field, cell, wall);
            for (int axis = 0; axis < 3; axis++)
                fixed_sum_add(&force[axis], vec3_at(part, axis));
        }
    }
}
