/* From lattice units to SI, in a laboratory case. */
#ifndef SHEARBED_BASE_SCALES_H
#define SHEARBED_BASE_SCALES_H

/* One lattice unit in SI; 0 unless this is a laboratory case. */
typedef struct {
    double length, time, density;
} Scales;

/* A unit is known by its name in the lattice, where a mass is that of a cell of fluid. Any other
 * name, such as "1" or "t_ref", is the same in SI. */
#define UNIT_ONE "1"
#define UNIT_DISTANCE "cell"
#define UNIT_TIME "step"
#define UNIT_SPEED "cell step-1"
#define UNIT_RATE "step-1"
#define UNIT_FLUX "cell2 step-1"
#define UNIT_DENSITY "mass cell-3"
#define UNIT_FORCE "mass cell step-2"
#define UNIT_TORQUE "mass cell2 step-2"
#define UNIT_STRESS "mass cell-1 step-2"
#define UNIT_VISCOSITY "mass cell-1 step-1"
#define UNIT_WEIGHT "mass cell-2 step-2"

const char *scales_si_unit(const char *unit);

/* 0 stays 0, even by a scale that is NaN. */
double scales_to_si(Scales scales, const char *unit, double value);

#endif
