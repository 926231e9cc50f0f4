#include "text/ini_file.h"

#include "base/memory.h"
#include "text/text.h"

#include <ini.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    char *rest;
    int line;
    IniVisitor *visitor;
    void *context;
    Error *error;
    bool failed;
} IniReader;

static void cut_comment(char *line)
{
    bool quoted = false;
    for (char *c = line; *c; c++) {
        quoted ^= *c == '"';
        if (!quoted && (*c == '#' || *c == ';') && (c == line || c[-1] == ' ' || c[-1] == '\t')) {
            *c = '\0';
            return;
        }
    }
}

/* inih would take an indented line for the rest of the value above, and cut a long line in two. */
static char *feed_line(char *buffer, int size, void *stream)
{
    IniReader *reader = stream;
    char *line = reader->failed ? NULL : text_next_line(&reader->rest);
    if (!line)
        return NULL;
    reader->line++;
    cut_comment(line);
    line = text_trim(line);
    if (strlen(line) > INI_LONGEST_LINE || strlen(line) + 1 >= (size_t)size) {
        reader->failed = !FAIL_USAGE(reader->error, "longer than %d characters", INI_LONGEST_LINE);
        return NULL;
    }
    snprintf(buffer, (size_t)size, "%s\n", line);
    return buffer;
}

static int visit_entry(void *user, const char *section, const char *key, const char *value)
{
    IniReader *reader = user;
    const size_t length = value ? strlen(value) : 0;
    const bool quoted = length >= 2 && strchr("\"'", value[0]) && value[length - 1] == value[0];
    char *bare = memory_text("%.*s", (int)length - 2 * quoted, value ? value + quoted : "");
    reader->failed = !reader->visitor(reader->context, section, key, bare, reader->error);
    free(bare);
    return !reader->failed;
}

bool ini_visit(const char *text, IniVisitor *visitor, void *context, Error *error)
{
    char *copy = memory_text("%s", text);
    IniReader reader = {.rest = copy, .visitor = visitor, .context = context, .error = error};
    const int first_fault = ini_parse_stream(feed_line, &reader, visit_entry, &reader);
    free(copy);
    if (first_fault != 0 && !(reader.failed && first_fault == reader.line))
        return FAIL_USAGE(error, "line %d: expected [section] or key = value", first_fault);
    return !reader.failed || FAIL_IN(error, "line %d", reader.line);
}
