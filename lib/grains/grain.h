/* A grain, and the laws that grains obey. Lattice units: cell, step and fluid density are 1. */
#ifndef SHEARBED_GRAINS_GRAIN_H
#define SHEARBED_GRAINS_GRAIN_H

#include "domain/box.h"
#include "grains/grain_fields.h"

/* A grain's id is its row in the bed, from 0. */
typedef int32_t GrainId;

/* As partners in a pair, the walls have ids below every grain's. */
enum { FLOOR_ID = -2, LID_ID = -1 };

static inline GrainId wall_id(WallSide side)
{
    return FLOOR_ID + (GrainId)side;
}

/* Files hold these numbers. */
typedef enum {
    GROUP_FREE,
    GROUP_FIXED,
    GROUP_LOWER_WALL, /* of a rheometer */
    GROUP_UPPER_WALL,
    GROUP_COUNT
} GrainGroup;

/* A free grain moves by the forces on it. Any other is a part of a wall, which takes those; if it
 * moves, it keeps the velocity that it is given. */
static const struct {
    bool moves;
    WallSide wall;
} GRAIN_GROUPS[GROUP_COUNT] = {
    [GROUP_FREE] = {.moves = true},
    [GROUP_FIXED] = {.moves = false, .wall = WALL_FLOOR},
    [GROUP_LOWER_WALL] = {.moves = true, .wall = WALL_FLOOR},
    [GROUP_UPPER_WALL] = {.moves = true, .wall = WALL_LID},
};

static inline bool grain_is_free(const Grain *grain)
{
    return grain->group == GROUP_FREE;
}

static inline bool grain_can_move(const Grain *grain)
{
    return GRAIN_GROUPS[grain->group].moves;
}

/* What a rank does with a grain that it holds. */
typedef enum {
    GRAIN_OWNED,     /* finds its forces, and moves it */
    GRAIN_PARTNER,   /* moves it by the forces that its owner finds, as it can touch an owned one */
    GRAIN_BYSTANDER, /* leaves it alone during the substeps */
} GrainRole;

/* What a pair carries from one substep to the next: a closed contact its spring, and a stiff film
 * of fluid its force (see film_force()). The other is 0. */
typedef struct {
    GrainId first, second; /* first < second */
    int32_t slides;        /* 1 if the contact slid, so that its static friction is lost */
    Vec3 spring;           /* tangential displacement of second against first */
    double film[2];        /* on first and on second, each towards the other */
} PairHistory;

static inline bool history_is_film(const PairHistory *history)
{
    return history->film[0] != 0 || history->film[1] != 0;
}

typedef enum { PAIR_STICKS, PAIR_SLIDES, PAIR_LUBRICATED } PairKind;

/* What acts between two grains, or between a wall and a grain. */
typedef struct {
    Vec3 on_first, on_second;
    int32_t first, second; /* places in a list of grains; the first may be FLOOR_ID or LID_ID */
    PairKind kind;
} Interaction;

/* In order of ids, for qsort(). */
int history_compare(const void *a, const void *b);

typedef enum {
    MIN_GAP_PAIR,  /* the mean of the two grains' smallest gaps: action equals reaction */
    MIN_GAP_GRAIN, /* each grain's own, as in the paper */
} MinGapRule;

typedef struct {
    double lx, ly;        /* periodic lengths */
    double lz;            /* height of the lid; INFINITY for none */
    double density_ratio; /* of grains that have none of their own; otherwise the mean of those */
    double gravity;
    double restitution, poisson;
    double friction, static_friction; /* the second counts only if it is the larger */
    double collision_time;            /* steps */
    double viscosity;                 /* 0 turns lubrication off */
    MinGapRule min_gap;
} GrainModel;

/* What drives grains and fluid along x, at one instant. */
typedef struct {
    double wall_speed[WALL_COUNT];
    double gradient; /* −dp/dx; it pushes a grain by this times its volume */
    double slope;    /* radians; downhill is +x */
} Forcing;

static inline double sphere_volume(double diameter)
{
    return M_PI / 6 * diameter * diameter * diameter;
}

#define MOST_DENSITY_RATIO 1e6

/* In densities of the fluid. */
static inline double grain_density(const GrainModel *model, const Grain *grain)
{
    return grain->density > 0 ? grain->density : model->density_ratio;
}

static inline double grain_mass(const GrainModel *model, const Grain *grain)
{
    return grain_density(model, grain) * sphere_volume(grain->diameter);
}

/* Less its buoyancy. */
static inline double grain_weight(const GrainModel *model, const Grain *grain)
{
    return (grain_density(model, grain) - 1) * model->gravity * sphere_volume(grain->diameter);
}

/* d, which is that of the lowest layer: grains that are poured onto a bed leave its scales as they
 * are. 0 without grains. */
static inline double grains_mean_diameter(const Grain *grains, size_t count)
{
    int32_t lowest = INT32_MAX;
    for (size_t i = 0; i < count; i++)
        lowest = grains[i].layer < lowest ? grains[i].layer : lowest;
    double sum = 0, number = 0;
    for (size_t i = 0; i < count; i++)
        if (grains[i].layer == lowest) {
            sum += grains[i].diameter;
            number++;
        }
    return count > 0 ? sum / number : 0;
}

/* The height of its centre; 0 if none is fixed. */
static inline double grains_highest_fixed(const Grain *grains, size_t count)
{
    double highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = grains[i].group == GROUP_FIXED ? fmax(highest, grains[i].position.z) : highest;
    return highest;
}

#endif
