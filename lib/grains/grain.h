/* A grain, and the laws that grains obey. Lattice units: cell, step and fluid density are 1. */
#ifndef SHEARBED_GRAINS_GRAIN_H
#define SHEARBED_GRAINS_GRAIN_H

#include "base/vec3.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A grain's id is its row in the bed, from 0. */
typedef int32_t GrainId;

typedef struct {
    GrainId id;
    int32_t fixed; /* 1 if it never moves; as wide as id, so that the struct has no padding */
    double diameter;
    Vec3 position; /* x and y are never wrapped into the periodic box */
    Vec3 velocity, spin;
    Vec3 force, torque; /* of the last substep, to start the next; a fixed grain has no weight */
    Vec3 fluid_force, fluid_torque; /* resolved and averaged over two steps; held over substeps */
    Vec3 link_force, link_torque;   /* resolved, of the last step alone */
} Grain;

/* What a rank does with a grain that it holds. */
typedef enum {
    GRAIN_OWNED,     /* finds its forces, and moves it */
    GRAIN_PARTNER,   /* moves it by the forces that its owner finds, as it can touch an owned one */
    GRAIN_BYSTANDER, /* leaves it alone during the substeps */
} GrainRole;

/* As partners in a pair, the walls have ids below every grain's. */
enum { FLOOR_ID = -2, LID_ID = -1 };

/* What a pair carries from one substep to the next: a closed contact its spring, and a stiff film
 * of fluid its force (see film_force()). The other is 0. */
typedef struct {
    GrainId first, second; /* first < second */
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
    double lx, ly; /* periodic lengths */
    double lz;     /* height of the lid; INFINITY for none */
    double wall_speed;
    double density_ratio, gravity;
    double restitution, friction, poisson;
    double collision_time; /* steps */
    double viscosity;      /* 0 turns lubrication off */
    MinGapRule min_gap;
} GrainModel;

static inline double sphere_volume(double diameter)
{
    return M_PI / 6 * diameter * diameter * diameter;
}

/* 0 without grains. */
static inline double grains_mean_diameter(const Grain *grains, size_t count)
{
    double sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += grains[i].diameter;
    return count > 0 ? sum / (double)count : 0;
}

/* The height of its centre; 0 if none is fixed. */
static inline double grains_highest_fixed(const Grain *grains, size_t count)
{
    double highest = 0;
    for (size_t i = 0; i < count; i++)
        highest = grains[i].fixed ? fmax(highest, grains[i].position.z) : highest;
    return highest;
}

#endif
