/* Each cell's term is made whole on its own, so the sums do not depend on the lanes or the ranks.
 */
#include "fluid/plane_sums.h"

#include "base/inline.h"

/* A value for each of a few cells that follow each other in a row. */
enum { RUN_CELLS = VECTOR_BYTES / sizeof(double) };
typedef double Run __attribute__((vector_size(VECTOR_BYTES), aligned(8)));
typedef int64_t Wholes __attribute__((vector_size(VECTOR_BYTES), aligned(8)));
typedef uint64_t Wrapping __attribute__((vector_size(VECTOR_BYTES), aligned(8)));

ALWAYS_INLINE Run leaving_run(const Field *field, ptrdiff_t first, int q, Precision precision)
{
    typedef float Floats __attribute__((vector_size(VECTOR_BYTES / 2), aligned(sizeof(float))));
    const ptrdiff_t index = first + field->leaving[q];
    return precision == PRECISION_SINGLE
               ? __builtin_convertvector(*(const Floats *)((const float *)field->values + index),
                                         Run)
               : *(const Run *)((const double *)field->values + index);
}

/* All bits are set in the lanes of fluid cells. */
ALWAYS_INLINE Wholes is_fluid(const Cover *covers)
{
    typedef int32_t Indices
        __attribute__((vector_size(VECTOR_BYTES / 2), aligned(sizeof(int32_t))));
    return __builtin_convertvector(*(const Indices *)covers < WALL, Wholes);
}

/* The same, without the lanes beyond the end of the row. */
ALWAYS_INLINE Wholes is_own_fluid(const SolidMask *mask, Cell first)
{
    Wholes lanes;
    for (int lane = 0; lane < RUN_CELLS; lane++)
        lanes[lane] = lane;
    return is_fluid(mask->covers + solid_mask_index(mask, first)) &
           (lanes < mask->size[0] - first.x);
}

ALWAYS_INLINE Run only_where(Wholes wanted, Run values)
{
    return (Run)(wanted & (Wholes)values);
}

static int64_t sum_of_lanes(Wrapping lanes)
{
    uint64_t sum = 0;
    for (int lane = 0; lane < RUN_CELLS; lane++)
        sum += lanes[lane];
    return (int64_t)sum;
}

typedef struct {
    Wrapping coarse, fine;
} FixedSums;

/* As fixed_sum_add(), in the wanted lanes. */
ALWAYS_INLINE void fixed_sums_add(FixedSums *sums, Wholes wanted, Run terms)
{
    const Run scaled = only_where(wanted & (terms < 0x1p33) & (terms > -0x1p33), terms) * 0x1p28;
    const Wholes coarse = __builtin_convertvector(scaled, Wholes);
    const Run rest = scaled - __builtin_convertvector(coarse, Run);
    sums->coarse += (Wrapping)coarse;
    sums->fine += (Wrapping) __builtin_convertvector(rest * 0x1p32, Wholes);
}

ALWAYS_INLINE PlaneMoments sum_moments(const Fluid *fluid, int z, Precision precision)
{
    const Field *field = &fluid->field;
    FixedSums momenta = {0}, densities = {0};
    Wrapping cells = {0};
    for (Cell first = {0, 0, z}; first.y < field->size[1]; first.y++) {
        for (first.x = 0; first.x < field->size[0]; first.x += RUN_CELLS) {
            const ptrdiff_t index = field_index(field, first);
            Run density = leaving_run(field, index, REST, precision), momentum = {0};
#pragma GCC unroll 9
            for (int q = 0; q < REST; q++) {
                const Run forth = leaving_run(field, index, q, precision);
                const Run back = leaving_run(field, index, opposite(q), precision);
                density += forth + back;
                if (LATTICE[q][0] != 0)
                    momentum += (double)LATTICE[q][0] * (forth - back);
            }
            const Wholes wanted = is_own_fluid(&fluid->mask, first);
            fixed_sums_add(&momenta, wanted, momentum);
            fixed_sums_add(&densities, wanted, density);
            cells -= (Wrapping)wanted;
        }
    }
    return (PlaneMoments){{sum_of_lanes(momenta.coarse), sum_of_lanes(momenta.fine)},
                          {sum_of_lanes(densities.coarse), sum_of_lanes(densities.fine)},
                          sum_of_lanes(cells)};
}

PlaneMoments plane_moments(const Fluid *fluid, int z)
{
    return fluid->field.precision == PRECISION_SINGLE ? sum_moments(fluid, z, PRECISION_SINGLE)
                                                      : sum_moments(fluid, z, PRECISION_DOUBLE);
}

/* Added to the bias, a double lies in the lowest bits of the sum, in FLOW_UNIT. */
ALWAYS_INLINE Wrapping in_flow_units(Run terms)
{
    const Run bias = 0x1.8p52 * FLOW_UNIT + (Run){0};
    return (Wrapping)(terms + bias) - (Wrapping)bias;
}

/* Through the face of the directions from `first_q` on, which share their c_z. */
ALWAYS_INLINE MomentumFlow sum_flow(const Fluid *fluid, int z, int first_q, Precision precision)
{
    const Field *field = &fluid->field;
    const SolidMask *mask = &fluid->mask;
    Wrapping along_x = {0}, along_z = {0};
    for (Cell first = {0, 0, z}; first.y < field->size[1]; first.y++) {
        for (first.x = 0; first.x < field->size[0]; first.x += RUN_CELLS) {
            Run x = {0}, all = {0};
#pragma GCC unroll 5
            for (int q = first_q; q < first_q + FACE_DIRECTIONS; q++) {
                const Run f = only_where(
                    is_fluid(mask->covers + solid_mask_index(mask, cell_towards(first, q))),
                    leaving_run(field, field_index(field, first), q, precision));
                all += f;
                if (LATTICE[q][0] != 0)
                    x += (double)LATTICE[q][0] * f;
            }
            const Wholes wanted = is_own_fluid(mask, first);
            along_x += in_flow_units(only_where(wanted, x));
            along_z += in_flow_units(only_where(wanted, (double)LATTICE[first_q][2] * all));
        }
    }
    return (MomentumFlow){sum_of_lanes(along_x), sum_of_lanes(along_z)};
}

PlaneFlows plane_flows(const Fluid *fluid, int z)
{
    enum { FIRST_UP = LATTICE_DIRECTIONS - FACE_DIRECTIONS, FIRST_DOWN = 0 };
    if (fluid->field.precision == PRECISION_SINGLE)
        return (PlaneFlows){sum_flow(fluid, z, FIRST_UP, PRECISION_SINGLE),
                            sum_flow(fluid, z, FIRST_DOWN, PRECISION_SINGLE)};
    return (PlaneFlows){sum_flow(fluid, z, FIRST_UP, PRECISION_DOUBLE),
                        sum_flow(fluid, z, FIRST_DOWN, PRECISION_DOUBLE)};
}
