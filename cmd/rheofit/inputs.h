/* Turns rheofit's options and inputs into a set of fits. */
#ifndef SHEARBED_RHEOFIT_INPUTS_H
#define SHEARBED_RHEOFIT_INPUTS_H

#include "analysis/profiles.h"
#include "options/settings.h"
#include "rheology/rheometer_law.h"
#include "store/handle.h"

enum { WEIGHTS_AUTO, WEIGHTS_ERRORS, WEIGHTS_EQUAL };

/* Fits every input, or predicts. Free the set whatever the result. */
bool fit_set_make(Settings *settings, FitSet *fits, Error *error);

/* Also sets the ranges and the confidence of the set. */
bool choose_fit(const Settings *settings, FitSettings *fit, FitSet *fits, Error *error);

/* Takes --at into the set. */
bool choose_places(const Settings *settings, FitSet *fits, Error *error);

/* A file's name without folder and extensions. The caller frees it. */
char *bed_name(const char *path);

/* Adds the bed, or the point, of profiles that come from this file. */
bool fit_profiles(const Settings *settings, const FitSettings *fit, const char *path,
                  StoreFile *file, const Profiles *profiles, FitSet *fits, Error *error);

/* Refuses options that contradict --window, or need it. */
bool check_windows(const Settings *settings, Error *error);

/* Adds a bed for each window of the input's run. */
bool fit_windows(Settings *settings, FitSet *fits, Error *error);

/* Makes the set's one bed, for --predict. */
bool add_prediction(const Settings *settings, FitSet *fits, Error *error);

/* Of the bed's coefficients that are undetermined, and of laws that do not fit. */
void warn_of_law(const BedFit *bed, Doubts doubts);

/* Of inputs that count once, that --pool should have, or that make no one law of transport. */
void warn_of_repetitions(const FitSet *fits, size_t repeated_runs);

/* Of what limits a bed's run. */
void warn_of_profiles(const char *path, const Profiles *profiles);

/* If only some of its points have one. */
void warn_of_missing_errors(const BedFit *bed);

/* Replaces the set's beds by one that pools them. */
bool pool_beds(const Settings *settings, FitSet *fits, Error *error);

/* Gives a new bed the points of one input. They are fitted once all inputs are read: by
 * fit_rheometers() each bed's alone, or by pool_points() all as one bed, which takes over the name.
 */
bool add_rheometer_points(const Settings *settings, const char *path, const RheometerPoint *points,
                          size_t count, BedFit *bed, Error *error);
bool fit_rheometers(const Settings *settings, FitSet *fits, Error *error);
bool pool_points(const Settings *settings, FitSet *fits, char *name, Error *error);

/* Of the J of --at that lie beyond a bed's points. */
void warn_of_places(const FitSet *fits);

#endif
