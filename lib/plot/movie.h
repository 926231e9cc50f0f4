/* The frames of a movie, on scales that do not change from one to the next. */
#ifndef SHEARBED_PLOT_MOVIE_H
#define SHEARBED_PLOT_MOVIE_H

#include "plot/gnuplot.h"
#include "plot/subjects.h"

/* Of the samples of one run, or of its field files. */
bool movie_draw(const Subjects *subjects, const Settings *settings, ImageFormat format,
                Error *error);

#endif
