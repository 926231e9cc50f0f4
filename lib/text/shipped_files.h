/* The files that ship with the programs: cases, laws and gnuplot scripts. */
#ifndef SHEARBED_TEXT_SHIPPED_FILES_H
#define SHEARBED_TEXT_SHIPPED_FILES_H

#include "text/text.h"

/* The path of a shipped file or folder, such as "cases". It is found from the program's own place,
 * so an installation can be moved. The caller frees it. */
char *shipped_path(const char *relative);

/* The names of the .ini files in a shipped folder, in order and without that ending. */
Names shipped_list(const char *folder);

/* The path of the shipped .ini file of that name, or else the path itself if there is such a file.
 * `what` is "case" or "law", and the folder is its plural. The caller frees it. */
char *shipped_find(const char *what, const char *name_or_path, Error *error);

#endif
