/* Files of "key = value" lines in [sections]. Lines may have any length. */
#ifndef SHEARBED_TEXT_INI_FILE_H
#define SHEARBED_TEXT_INI_FILE_H

#include "base/error.h"

/* The value is trimmed and unquoted. The section is "" before the first. */
typedef bool IniVisitor(void *context, const char *section, const char *key, const char *value,
                        Error *error);

/* Visits the entries of decoded text in order. An error names the line. */
bool ini_visit(const char *text, IniVisitor *visitor, void *context, Error *error);

/* Appends the line that ini_visit() reads as this entry. The value must hold no line break. */
void ini_append(char **text, const char *key, const char *value);

#endif
