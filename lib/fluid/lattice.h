/* The D3Q19 lattice of the incompressible model. Populations are stored as f − w throughout. */
#ifndef SHEARBED_FLUID_LATTICE_H
#define SHEARBED_FLUID_LATTICE_H

#include "base/vec3.h"
#include "fluid/precision.h"

/* Ordered so that opposite directions lie at equal distances from the one at rest. */
enum { REST = 9 };
static const int LATTICE[LATTICE_DIRECTIONS][3] = {
    {0, -1, -1}, {-1, 0, -1}, {0, 0, -1}, {1, 0, -1}, {0, 1, -1}, {-1, -1, 0}, {0, -1, 0},
    {1, -1, 0},  {-1, 0, 0},  {0, 0, 0},  {1, 0, 0},  {-1, 1, 0}, {0, 1, 0},   {1, 1, 0},
    {0, -1, 1},  {-1, 0, 1},  {0, 0, 1},  {1, 0, 1},  {0, 1, 1}};

/* The directions that cross one face of a cell. */
enum { FACE_DIRECTIONS = 5 };

/* All but REST. */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): it declares q */
#define FOR_DIRECTIONS(q) for (int q = 0; (q) < LATTICE_DIRECTIONS; (q) += 1 + ((q) == REST - 1))

static inline int opposite(int q)
{
    return 2 * REST - q;
}

static inline Vec3 lattice_velocity(int q)
{
    return (Vec3){LATTICE[q][0], LATTICE[q][1], LATTICE[q][2]};
}

static inline double lattice_weight(int q)
{
    const Vec3 c = lattice_velocity(q);
    return q == REST ? 1.0 / 3 : vec3_dot(c, c) == 1 ? 1.0 / 18 : 1.0 / 36;
}

/* A cell of a rank's box, counted from its corner; −1 and the size are in the halo. */
typedef struct {
    int x, y, z;
} Cell;

static inline Cell cell_towards(Cell cell, int q)
{
    return (Cell){cell.x + LATTICE[q][0], cell.y + LATTICE[q][1], cell.z + LATTICE[q][2]};
}

static inline int cell_inside(Cell cell, const int size[3])
{
    return cell.x >= 0 && cell.x < size[0] && cell.y >= 0 && cell.y < size[1] && cell.z >= 0 &&
           cell.z < size[2];
}

/* In order of z, y, x. */
static inline int cell_compare(Cell a, Cell b)
{
    return a.z != b.z ? a.z - b.z : a.y != b.y ? a.y - b.y : a.x - b.x;
}

typedef struct {
    double density; /* δρ */
    Vec3 velocity;
} Moments;

static inline double equilibrium(int q, Moments moments)
{
    const Vec3 u = moments.velocity;
    const double cu = vec3_dot(lattice_velocity(q), u);
    return lattice_weight(q) * (moments.density + 3 * cu + 4.5 * cu * cu - 1.5 * vec3_dot(u, u));
}

/* The two relaxation rates ω⁺ and ω⁻. */
typedef struct {
    double even, odd;
} Relaxation;

/* With (1/ω⁺ − ½)(1/ω⁻ − ½) = 3/16, a half-way wall stays half-way at any viscosity. */
static inline Relaxation relaxation_of(double viscosity)
{
    return (Relaxation){1 / (3 * viscosity + 0.5), 1 / (3.0 / 16 / (3 * viscosity) + 0.5)};
}

#endif
