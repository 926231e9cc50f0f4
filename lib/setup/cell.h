/* From the options to a rheometer. The method and its reasons are in shearbed-rheometer(7). */
#ifndef SHEARBED_SETUP_CELL_H
#define SHEARBED_SETUP_CELL_H

#include "experiment/parameters.h"
#include "experiment/sample.h"
#include "options/settings.h"
#include "packing/cell.h"

/* The mean diameter in cells, and the strain between samples, unless the options give others. */
#define CELL_MEAN_DIAMETER 10.0
#define CELL_SAMPLING 0.04

/* Below it, a cell that holds its volume is taken to be jammed. */
#define CELL_LOWEST_J 3e-5

/* From cell_options.c. */

bool cell_is_asked(const Settings *settings);

/* Takes from a bed's case only its sand, and refuses options that do not fit the experiment: those
 * of a bed in a rheometer, and those of a rheometer in a bed. For bedgen it also chooses the grid.
 */
bool cell_check_options(Settings *settings, Error *error);

/* From cell_flow.c. */

/* Sets speeds, viscosity, load and contacts for that J. The parameters already hold the box's
 * sides, the mean diameter and the rest of the grains' model. */
bool cell_flow_derive(const Settings *settings, CellMeasures cell, double viscous_number,
                      RunParameters *parameters, Error *error);

/* The J that a run aims at. Refuses one, or a φ, that the packing cannot give. */
bool cell_aim(const Settings *settings, double *viscous_number, Error *error);

/* Fails if a cell that holds its volume has jammed. Any other run passes. */
bool cell_check_flow(const SimulationSetup *setup, const SimulationSample *sample, Error *error);

/* From cell_design.c. */

/* What the sizes and the options make of a cell, before any grain is placed. */
typedef struct {
    CellShape shape;
    CellMeasures measures;
    double viscous_number; /* asked for, or guessed from φ */
    double grains;         /* with those of the walls */
    RunParameters parameters;
} CellDesign;

bool cell_design(const Settings *settings, const Sizes *sizes, CellDesign *design, Error *error);

/* Refuses a cell that would cost more than --max-cost, and says which grains
 * to leave out. A cell is `mm` millimetres of a sieve curve wide; NaN without one. */
bool cell_check_cost(const Settings *settings, const Sizes *sizes, double mm, Error *error);

#endif
