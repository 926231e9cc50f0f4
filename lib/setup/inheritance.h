/* Keeps the meaning of what a branch inherits, where its own options would change that. The
 * converted values go into the settings, so that the branch hands them on. */
#ifndef SHEARBED_SETUP_INHERITANCE_H
#define SHEARBED_SETUP_INHERITANCE_H

#include "experiment/parameters.h"
#include "options/settings.h"

/* At another pace, an inherited count of steps lasts as long as it did. */
void inherit_durations(Settings *settings, const RunParameters *parent);

/* Over a bed that is now taken to be `height` cells high, an inherited gap ends at the same lid. */
void inherit_lid(Settings *settings, const RunParameters *parent, double height);

/* Refuses a branch that moves the lid, and warns of one whose inherited period has come to last
 * another number of t_ref. */
bool inheritance_check(const Settings *settings, const RunParameters *parent,
                       const RunParameters *branch, Error *error);

#endif
