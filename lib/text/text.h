/* Text files as people save them, and small operations on strings. */
#ifndef SHEARBED_TEXT_TEXT_H
#define SHEARBED_TEXT_TEXT_H

#include "base/memory.h"

/* UTF-8 with "\n" line ends and plain spaces, from UTF-8, UTF-16, UTF-32 or else Windows-1252, with
 * or without a byte-order mark. The caller frees it. */
char *text_decode(const char *bytes, size_t size, Error *error);

/* Decodes all that is left to read of a descriptor. */
char *text_read(int descriptor, Error *error);

/* Decodes a file; "-" is standard input. The error does not name the file. */
char *text_load(const char *path, Error *error);

/* Cuts off the first line of *rest in place, and returns it; NULL at the end. */
char *text_next_line(char **rest);

/* Without blanks at either end; works in place. */
char *text_trim(char *text);

/* The index of `word` in a list like "one|two", in any case; -1 if it is not there. */
int text_choice(const char *list, const char *word);

bool text_ends_with(const char *text, const char *end);

/* Texts that the list owns. */
typedef LIST(char *) Names;
void names_free(Names *names);

/* Finds the candidate that a misspelt word is nearest to. Start it as {.word = word}. */
typedef struct {
    const char *word;
    const char *nearest; /* NULL before the first offer */
    size_t distance;
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *candidate);

#endif
