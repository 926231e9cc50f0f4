/* Files of "key = value" lines in [sections], read through inih. */
#ifndef SHEARBED_TEXT_INI_FILE_H
#define SHEARBED_TEXT_INI_FILE_H

#include "base/error.h"

/* Characters in a line, without its comment: the size of inih's buffer allows no more. */
enum { INI_LONGEST_LINE = 195 };

/* The value is trimmed and unquoted. The section is "" before the first. */
typedef bool IniVisitor(void *context, const char *section, const char *key, const char *value,
                        Error *error);

/* Visits the entries of decoded text in order. An error names the line. */
bool ini_visit(const char *text, IniVisitor *visitor, void *context, Error *error);

#endif
