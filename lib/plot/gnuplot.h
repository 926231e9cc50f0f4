/* Draws through gnuplot. A figure is a script under share/gnuplot, which finds its numbers in
 * variables and data blocks that are written here. No shell is involved. */
#ifndef SHEARBED_PLOT_GNUPLOT_H
#define SHEARBED_PLOT_GNUPLOT_H

#include "base/error.h"

#include <stdio.h>

typedef enum { IMAGE_BY_NAME, IMAGE_PNG, IMAGE_SVG, IMAGE_PDF, IMAGE_TEXT } ImageFormat;

void gnuplot_number(FILE *out, const char *name, double value);

/* Every byte is written as an escape, so that no text can be taken for code. Scripts show such text
 * with "noenhanced". */
void gnuplot_text(FILE *out, const char *name, const char *text);

/* Rows between these, made with PRINT_ROW(), are the data block $name. */
void gnuplot_begin(FILE *out, const char *name);
void gnuplot_end(FILE *out);

/* `inputs` is a file that holds the variables and blocks. */
bool gnuplot_draw(FILE *inputs, const char *figure, ImageFormat format, const char *output,
                  Error *error);

#endif
