#include "experiment/kinds.h"

#include "experiment/bed.h"
#include "experiment/rheometer.h"

/* The paper's. The stress is the same at all heights. */
static const ExperimentKind BED_UNDER_LID = {
    .apparatus = &BED,
    .gauge = GAUGE_CLEAR_FLUID,
    .watched_wall = WALL_LID,
    .has_friction_law = true,
};

/* A pressure gradient, with or without a moving lid. The stress changes with height, and a free top
 * feels none. */
static const ExperimentKind BED_IN_CHANNEL = {
    .apparatus = &BED,
    .gauge = GAUGE_LID,
    .watched_wall = WALL_FLOOR,
    .has_friction_law = true,
    .seeps = true,
};

/* The grains' own weight drives them, with or without a moving lid. A free top feels no drag. */
static const ExperimentKind BED_ON_SLOPE = {
    .apparatus = &BED,
    .gauge = GAUGE_CLEAR_FLUID,
    .watched_wall = WALL_FLOOR,
    .has_friction_law = true,
};

/* Either drive, to and fro. The fluid's inertia takes a part of the stress. */
static const ExperimentKind BED_UNDER_WAVES = {
    .apparatus = &BED,
    .gauge = GAUGE_SURFACE,
    .watched_wall = WALL_FLOOR,
    .by_phase = true,
};

static const ExperimentKind SHEARED_CELL = {
    .apparatus = &RHEOMETER,
    .gauge = GAUGE_CORE,
    .watched_wall = WALL_LID,
    .has_friction_law = true,
    .is_rheometer = true,
};

const ExperimentKind *experiment_kind(const Experiment *experiment)
{
    if (experiment->rheometer.viscous_number > 0)
        return &SHEARED_CELL;
    if (experiment->drive.period > 0)
        return &BED_UNDER_WAVES;
    if (experiment->drive.gradient != 0)
        return &BED_IN_CHANNEL;
    return experiment->drive.slope != 0 ? &BED_ON_SLOPE : &BED_UNDER_LID;
}

double density_load(const SimulationSetup *setup, double diameter)
{
    /* Two equal grains in contact hide a disc where their gap is under half a cell. */
    const double hidden_area = M_PI * diameter / 4;
    const double force = apparatus_of(setup)->confining_force(setup, diameter);
    return force > 0 ? hidden_area / 3 / force : 0;
}

static GrainGroup group_by_place(const Experiment *experiment, const Grain *grain)
{
    return experiment_kind(experiment)->apparatus->group_at(experiment, grain->position.z);
}

bool experiment_finds_marked(const Experiment *experiment, const Grain *grain)
{
    return !grain_is_free(grain) && group_by_place(experiment, grain) == GROUP_FREE;
}

void experiment_build_walls(const Experiment *experiment, Grain *grains, size_t count)
{
    for (Grain *grain = grains; grain < grains + count; grain++)
        if (!experiment_finds_marked(experiment, grain))
            grain->group = group_by_place(experiment, grain);
}

void experiment_release_walls(const Experiment *experiment, Grain *grains, size_t count)
{
    for (Grain *grain = grains; grain < grains + count; grain++)
        if (!experiment_finds_marked(experiment, grain))
            grain->group = GROUP_FREE;
}

void experiment_drive_walls(const Experiment *experiment, Grain *grains, size_t count)
{
    for (Grain *grain = grains; grain < grains + count; grain++) {
        if (grain_is_free(grain))
            continue;
        const double speed = experiment->walls[GRAIN_GROUPS[grain->group].wall].speed;
        grain->velocity = (Vec3){grain_can_move(grain) ? speed : 0, 0, 0};
        grain->spin = (Vec3){0};
    }
}

void experiment_start_grains(const SimulationSetup *setup, Grain *grains, size_t count)
{
    const ExperimentKind *kind = experiment_kind(&setup->experiment);
    for (Grain *grain = grains; kind->is_rheometer && grain < grains + count; grain++) {
        grain->velocity = (Vec3){kind->apparatus->first_velocity(setup, grain->position.z), 0, 0};
        grain->spin = (Vec3){0, flow_scales(setup).shear_rate / 2, 0};
    }
    experiment_drive_walls(&setup->experiment, grains, count);
}
