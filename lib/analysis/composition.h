/* Where each class of grains lies, over depth and time. */
#ifndef SHEARBED_ANALYSIS_COMPOSITION_H
#define SHEARBED_ANALYSIS_COMPOSITION_H

#include "analysis/classes.h"
#include "analysis/profiles.h"

/* How many spans of time the samples are averaged in. */
size_t composition_spans(size_t samples);

/* Sets what does not change. `density_ratio` is that of grains without their own; it may be NaN. */
void composition_describe(const Packing *packing, const Classes *classes, double density_ratio,
                          Profiles *profiles);

/* Adds sample t, whose time is set. The surface is the grains whose centres are above `top_layer`,
 * or if that is NaN, the uppermost volume d per area. */
void composition_record(const Packing *packing, const Classes *classes, size_t t, double top_layer,
                        Profiles *profiles);

/* Whether a class rises, sinks, or gains or loses the surface, in so many samples from `first`. */
bool composition_drifts(const Profiles *profiles, size_t first, size_t samples);

#endif
