/* The stress in each plane, by what carries it. The method is in shearbed-method(7).
 *
 * Cut k lies under plane k, and a grain belongs to the side of its centre. Each term is the
 * momentum that passes down through a cut in one step; a plane gets the mean of its two cuts. The
 * fluid's is the mean of two steps, as the force on the grains is. */
#include "coupling/internal.h"
#include "fluid/plane_sums.h"

#include <stdlib.h>
#include <string.h>

/* A sum of forces, in LOAD_UNIT. One that starts at a cut counts at all cuts above it, too. */
typedef struct {
    uint64_t x, z;
} ForceSum;

/* For plane k and cut k; nothing but integers, like the next. */
typedef struct {
    MomentumFlow between_cells;
    ForceSum from_cells; /* the links' force on all grains, from the plane's cells */
    FixedSum wall[3];
} FluidSums;

typedef struct {
    ForceSum on_grains; /* the links' force on the grains of the plane */
    ForceSum contact,
        lubrication; /* summed over substeps; what starts at the cut, less what ends */
    FixedSum kinetic_x, kinetic_z; /* Σ m u_x u_z, Σ m u_z² */
    int64_t centres, contacts, sliding;
} GrainSums;

/* Through a cut, along x and z. */
typedef struct {
    double x, z;
} Flow;

struct StressMeter {
    size_t cuts;
    FluidSums *fluid;
    FixedLoad *plane_loads; /* of this rank's box */
    GrainSums *grains;

    /* What the fluid cells below each cut gained through it, less what they gave to grains. */
    Flow *flows, *earlier_flows;
    int64_t step, earlier_step; /* of those; −1 for none */
};

static bool is_measuring(const Simulation *simulation)
{
    return simulation_sample_is_due(simulation, 0) || simulation_sample_is_due(simulation, 1);
}

StressMeter *stress_create(const Simulation *simulation, const SimulationState *state)
{
    const size_t cuts = (size_t)simulation->setup.model.lz + 1;
    StressMeter *meter = memory_new(1, sizeof *meter);
    *meter = (StressMeter){.cuts = cuts,
                           .fluid = memory_new(cuts, sizeof(FluidSums)),
                           .plane_loads = memory_new(cuts, sizeof(FixedLoad)),
                           .grains = memory_new(cuts, sizeof(GrainSums)),
                           .flows = memory_new(cuts, sizeof(Flow)),
                           .earlier_flows = memory_new(cuts, sizeof(Flow)),
                           .step = -1,
                           .earlier_step = -1};
    if (state->stress_count * sizeof(double) == cuts * sizeof(Flow)) {
        memcpy(meter->flows, state->stress_in_hand, cuts * sizeof(Flow));
        meter->step = state->step;
    }
    return meter;
}

double *stress_save(const Simulation *simulation, size_t *count)
{
    const StressMeter *meter = simulation->stress;
    const bool in_hand = meter->step == simulation->step && simulation_sample_is_due(simulation, 1);
    *count = in_hand ? meter->cuts * sizeof(Flow) / sizeof(double) : 0;
    return memory_copy(meter->flows, *count, sizeof(double));
}

void stress_destroy(StressMeter *meter)
{
    if (!meter)
        return;
    free(meter->fluid);
    free(meter->plane_loads);
    free(meter->grains);
    free(meter->flows);
    free(meter->earlier_flows);
    free(meter);
}

FixedLoad *stress_begin_step(Simulation *simulation)
{
    StressMeter *meter = simulation->stress;
    dem_keep_log(simulation->dem, simulation_sample_is_due(simulation, 0));
    if (!is_measuring(simulation))
        return NULL;
    memset(meter->fluid, 0, meter->cuts * sizeof *meter->fluid);
    memset(meter->plane_loads, 0, meter->cuts * sizeof *meter->plane_loads);
    memset(meter->grains, 0, meter->cuts * sizeof *meter->grains);
    const Fluid *fluid = &simulation->fluid;
    FluidSums *cut = meter->fluid + simulation->box.origin[2];
    for (int z = 0; z < simulation->box.size[2]; z++) {
        const PlaneFlows flows = plane_flows(fluid, z);
        cut[z].between_cells.x += flows.down.x;
        cut[z].between_cells.z += flows.down.z;
        cut[z + 1].between_cells = (MomentumFlow){-flows.up.x, -flows.up.z};
    }
    fluid_add_wall_forces(fluid, meter->fluid[0].wall, meter->fluid[meter->cuts - 1].wall);
    return meter->plane_loads;
}

/* Of a centre; the floor lies below all cuts, and the lid above. */
static ptrdiff_t plane_of(const StressMeter *meter, const Grain *grains, int32_t index)
{
    return index == FLOOR_ID ? -1
           : index == LID_ID ? (ptrdiff_t)meter->cuts - 1
                             : (ptrdiff_t)grains[index].position.z;
}

static ForceSum force_sum_of(Vec3 force)
{
    return (ForceSum){(uint64_t)llrint(force.x / LOAD_UNIT), (uint64_t)llrint(force.z / LOAD_UNIT)};
}

static void force_sum_add(ForceSum *sum, ForceSum term)
{
    *sum = (ForceSum){sum->x + term.x, sum->z + term.z};
}

static Flow flow_of(ForceSum sum)
{
    return (Flow){(double)(int64_t)sum.x * LOAD_UNIT, (double)(int64_t)sum.z * LOAD_UNIT};
}

static void count_contact(Simulation *simulation, int32_t index, ptrdiff_t plane, PairKind kind)
{
    if (index < 0 || !grain_is_free(&dem_grains(simulation->dem)[index]))
        return;
    simulation->stress->grains[plane].contacts++;
    simulation->stress->grains[plane].sliding += kind == PAIR_SLIDES;
}

/* Each pair is counted by the owner of its second grain. */
void stress_add_substep(Simulation *simulation)
{
    StressMeter *meter = simulation->stress;
    const Grain *grains = dem_grains(simulation->dem);
    size_t count = 0;
    const Interaction *log = dem_log(simulation->dem, &count);
    for (size_t k = 0; k < count; k++) {
        const Interaction *pair = &log[k];
        if (!ghosts_is_owned(simulation->ghosts, (size_t)pair->second))
            continue;
        const ptrdiff_t first = plane_of(meter, grains, pair->first);
        const ptrdiff_t second = plane_of(meter, grains, pair->second);
        const bool touch = pair->kind != PAIR_LUBRICATED, first_is_lower = first < second;
        if (touch) {
            count_contact(simulation, pair->first, first, pair->kind);
            count_contact(simulation, pair->second, second, pair->kind);
        }
        const ForceSum on_lower = force_sum_of(first_is_lower ? pair->on_first : pair->on_second);
        GrainSums *from = &meter->grains[(first_is_lower ? first : second) + 1];
        GrainSums *beyond = &meter->grains[(first_is_lower ? second : first) + 1];
        force_sum_add(touch ? &from->contact : &from->lubrication, on_lower);
        if (beyond < meter->grains + meter->cuts)
            force_sum_add(touch ? &beyond->contact : &beyond->lubrication,
                          (ForceSum){-on_lower.x, -on_lower.z});
    }
}

void stress_end_step(Simulation *simulation)
{
    if (!is_measuring(simulation))
        return;
    StressMeter *meter = simulation->stress;
    for (int z = 0; z < simulation->box.size[2]; z++)
        meter->fluid[simulation->box.origin[2] + z].from_cells =
            (ForceSum){meter->plane_loads[z].parts[0], meter->plane_loads[z].parts[2]};
    simulation_add_across_ranks(simulation, meter->fluid, meter->cuts * sizeof *meter->fluid);

    Flow *flows = meter->earlier_flows;
    meter->earlier_flows = meter->flows;
    meter->earlier_step = meter->step;
    meter->flows = flows;
    meter->step = simulation->step;
    ForceSum given = {0};
    for (size_t k = 0; k < meter->cuts; k++) {
        const FluidSums *cut = &meter->fluid[k];
        const double downwards = k == 0 ? 1 : -1; /* what the lid takes has gone up */
        flows[k] = (Flow){(double)cut->between_cells.x * FLOW_UNIT +
                              downwards * fixed_sum_value(cut->wall[0]) - flow_of(given).x,
                          (double)cut->between_cells.z * FLOW_UNIT +
                              downwards * fixed_sum_value(cut->wall[2]) - flow_of(given).z};
        force_sum_add(&given, cut->from_cells);
    }
}

static void sum_grains(Simulation *simulation, bool two_steps)
{
    StressMeter *meter = simulation->stress;
    const Grain *grains = dem_grains(simulation->dem);
    for (size_t i = 0; i < dem_count(simulation->dem); i++) {
        if (!ghosts_is_owned(simulation->ghosts, i))
            continue;
        const Grain *grain = &grains[i];
        GrainSums *plane = &meter->grains[plane_of(meter, grains, (int32_t)i)];
        const double mass = grain_mass(&simulation->setup.model, grain);
        force_sum_add(&plane->on_grains,
                      force_sum_of(two_steps ? grain->fluid_force : grain->link_force));
        fixed_sum_add(&plane->kinetic_x, mass * grain->velocity.x * grain->velocity.z);
        fixed_sum_add(&plane->kinetic_z, mass * grain->velocity.z * grain->velocity.z);
        plane->centres += grain_is_free(grain);
    }
    simulation_add_across_ranks(simulation, meter->grains, meter->cuts * sizeof *meter->grains);
}

/* Gives a cut's flow to the planes on both sides. A normal stress counts pressure as positive. */
static void share_cut(const StressMeter *meter, size_t cut, Flow flow, double scale, double *shear,
                      double *normal)
{
    for (size_t plane = cut > 0 ? cut - 1 : 0; plane <= cut && plane + 1 < meter->cuts; plane++) {
        shear[plane] += scale * flow.x / 2;
        normal[plane] -= scale * flow.z / 2;
    }
}

/* The force of cells above on grains below, less that of cells below on grains above, is that of
 * all cells on the grains below, less that of the cells below on all grains. */
static void sample_cuts(const Simulation *simulation, bool two_steps, double per_area,
                        SimulationSample *sample)
{
    const StressMeter *meter = simulation->stress;
    const Flow *earlier = two_steps ? meter->earlier_flows : meter->flows;
    const double per_substep = per_area / simulation->setup.substeps;
    ForceSum on_grains = {0}, contact = {0}, lubrication = {0};
    for (size_t k = 0; k < meter->cuts; k++) {
        force_sum_add(&contact, meter->grains[k].contact);
        force_sum_add(&lubrication, meter->grains[k].lubrication);
        const Flow fluid = {(earlier[k].x + meter->flows[k].x) / 2 + flow_of(on_grains).x,
                            (earlier[k].z + meter->flows[k].z) / 2 + flow_of(on_grains).z};
        share_cut(meter, k, fluid, per_area, sample->shear_fluid, sample->normal_fluid);
        share_cut(meter, k, flow_of(contact), per_substep, sample->shear_contact,
                  sample->normal_contact);
        share_cut(meter, k, flow_of(lubrication), per_substep, sample->shear_lubrication,
                  sample->normal_lubrication);
        force_sum_add(&on_grains, meter->grains[k].on_grains);
    }
}

void stress_sample(Simulation *simulation, SimulationSample *sample)
{
    const StressMeter *meter = simulation->stress;
    const size_t planes = meter->cuts - 1;
    for (int k = SAMPLED_shear_fluid; k <= SAMPLED_sliding; k++)
        memset(sampled_values(sample, &SAMPLED[k]), 0, planes * sizeof(double));
    if (meter->step != simulation->step || !simulation_sample_is_due(simulation, 0))
        return;
    const bool two_steps = meter->earlier_step == meter->step - 1;
    const double per_area = 1 / (simulation->setup.model.lx * simulation->setup.model.ly);
    sum_grains(simulation, two_steps);
    sample_cuts(simulation, two_steps, per_area, sample);
    for (size_t k = 0; k < planes; k++) {
        const GrainSums *plane = &meter->grains[k];
        /* The centres of a plane cross its cuts at the rate u_z, in the mean. */
        sample->shear_kinetic[k] -= per_area * fixed_sum_value(plane->kinetic_x);
        sample->normal_kinetic[k] = per_area * fixed_sum_value(plane->kinetic_z);
        sample->centres[k] = (double)plane->centres;
        if (plane->centres > 0 && plane->contacts > 0) {
            sample->contacts[k] =
                (double)plane->contacts / simulation->setup.substeps / (double)plane->centres;
            sample->sliding[k] = (double)plane->sliding / (double)plane->contacts;
        }
    }
}
