/* Draws through gnuplot. A figure is a script under share/gnuplot, which finds its numbers in
 * variables and data blocks that are written here. No shell is involved. */
#ifndef SHEARBED_PLOT_GNUPLOT_H
#define SHEARBED_PLOT_GNUPLOT_H

#include "base/error.h"

#include <stdio.h>

typedef enum { IMAGE_BY_NAME, IMAGE_PNG, IMAGE_SVG, IMAGE_PDF, IMAGE_TEXT } ImageFormat;

/* An empty file for a figure's variables and blocks; NULL on failure. */
FILE *gnuplot_open(Error *error);

void gnuplot_number(FILE *out, const char *name, double value);

/* Every byte is written as an escape, so that no text can be taken for code. Scripts show such text
 * with "noenhanced". */
void gnuplot_text(FILE *out, const char *name, const char *text);

/* The same for an array's item, counted from 0. */
void gnuplot_item_text(FILE *out, const char *array, size_t index, const char *text);

/* Rows between these, made with PRINT_ROW(), are the data block $name. */
void gnuplot_begin(FILE *out, const char *name);
void gnuplot_end(FILE *out);

/* Begins $name_1 for index 0. gnuplot reads a whole block for each curve that it draws from it. So
 * each bed has its own, or the time would grow as the square of their number. */
void gnuplot_begin_item(FILE *out, const char *name, size_t index);

/* `inputs` is a file that holds the variables and blocks. */
bool gnuplot_draw(FILE *inputs, const char *figure, ImageFormat format, const char *output,
                  Error *error);

#endif
