/* Takes a simulation's state out, and puts it back, in a form that the ranks do not affect. */
#include "coupling/internal.h"

#include <stdlib.h>

void simulation_state_free(SimulationState *state)
{
    free(state->grains);
    free(state->histories);
    free(state->shared_cells);
    free(state->stress_in_hand);
    free(state->drain);
    *state = (SimulationState){0};
}

/* A pair across a cut is known on both sides, with the same history. */
static PairHistory *gather_histories(Simulation *simulation, size_t *count)
{
    size_t own_count = 0, total = 0;
    PairHistory *own = dem_histories(simulation->dem, &own_count);
    PairHistory *all = comm_gather(&simulation->messages.comm, own, own_count, sizeof *own, &total);
    free(own);
    if (total > 0)
        qsort(all, total, sizeof *all, history_compare);
    *count = 0;
    for (size_t k = 0; k < total; k++)
        if (*count == 0 || history_compare(&all[*count - 1], &all[k]) != 0)
            all[(*count)++] = all[k];
    return all;
}

static SharedCell *gather_shared_cells(Simulation *simulation, size_t *count)
{
    size_t own_count = 0;
    SharedCell *own = mapping_shared_cells(simulation->mapping, &own_count);
    SharedCell *all = comm_gather(&simulation->messages.comm, own, own_count, sizeof *own, count);
    free(own);
    if (*count > 0)
        qsort(all, *count, sizeof *all, shared_cell_compare);
    return all;
}

void simulation_save_state(Simulation *simulation, SimulationState *state)
{
    *state = (SimulationState){
        .step = simulation->step, .removal = simulation->removal, .wall = simulation->wall};
    state->grains = simulation_gather_grains(simulation, &state->grain_count);
    state->histories = gather_histories(simulation, &state->history_count);
    state->shared_cells = gather_shared_cells(simulation, &state->shared_cell_count);
    state->stress_in_hand = stress_save(simulation, &state->stress_count);
    state->drain_count = simulation->drain ? DRAIN_PARTS * (size_t)simulation->setup.model.lz : 0;
    state->drain = memory_copy(simulation->drain, state->drain_count, sizeof(double));
}

Box simulation_box(const Simulation *simulation)
{
    return simulation->box;
}

void simulation_get_populations(const Simulation *simulation, int z, void *plane)
{
    const Fluid *fluid = &simulation->fluid;
    ptrdiff_t at = 0;
    for (int y = 0; y < simulation->box.size[1]; y++) {
        for (int q = 0; q < LATTICE_DIRECTIONS; q++) {
            for (int x = 0; x < simulation->box.size[0]; x++) {
                const Cell cell = {x, y, z - simulation->box.origin[2]};
                const bool solid = solid_mask_at(&fluid->mask, cell) != FLUID;
                field_write(&fluid->field, plane, at++,
                            solid ? 0 : field_leaving(&fluid->field, cell, q));
            }
        }
    }
}

void simulation_put_populations(Simulation *simulation, int z, const void *plane,
                                Precision precision)
{
    const size_t row_bytes =
        (size_t)simulation->box.size[0] * LATTICE_DIRECTIONS * precision_bytes(precision);
    for (int y = 0; y < simulation->box.size[1]; y++)
        field_set_row(&simulation->fluid.field, y, z - simulation->box.origin[2],
                      (const char *)plane + (size_t)y * row_bytes, precision);
}

void simulation_populations_restored(Simulation *simulation)
{
    fluid_link(&simulation->fluid);
}
