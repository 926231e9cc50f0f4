#include "store/failure_note.h"

#include "base/memory.h"

#include <string.h>

#define LABEL "# failed: "

char *failure_note_add(const char *history, const char *cause)
{
    char *noted = memory_text("%s" LABEL "%s\n", history, cause);
    for (char *c = noted + strlen(history); c[1]; c++)
        if ((unsigned char)*c < ' ')
            *c = '?';
    return noted;
}

void failure_note_remove(char *history)
{
    for (char *note = history; (note = strstr(note, "\n" LABEL)); note++)
        if (strcmp(strchrnul(note + 1, '\n'), "\n") == 0)
            note[1] = '\0';
}

static bool begins(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

char *failure_note_find(const char *history)
{
    for (const char *note = history; (note = strstr(note, "\n" LABEL)); note++) {
        const char *cause = note + strlen("\n" LABEL), *end = strchrnul(cause, '\n');
        if (!begins(end, "\nbedgen") && !begins(end, "\ncouette"))
            return memory_text("%.*s", (int)(end - cause), cause);
    }
    return NULL;
}

bool failure_is_of_disk(const char *cause)
{
    return cause && strstr(cause, ": cannot write");
}
