/* profile's --classes. */
#ifndef SHEARBED_SETUP_CLASS_OPTION_H
#define SHEARBED_SETUP_CLASS_OPTION_H

#include "analysis/classes.h"
#include "options/settings.h"

bool class_option_read(const Settings *settings, double mean_diameter, ClassChoice *choice,
                       Error *error);

/* Says so if the bed has filled fewer classes than were asked for. */
void class_option_report(const ClassChoice *choice, size_t filled);

#endif
