#include "text/ini_file.h"

#include "base/memory.h"
#include "text/text.h"

#include <stdlib.h>
#include <string.h>

#define BLANKS " \t"

static bool is_comment_or_end(const char *text)
{
    return strchr("#;", text[strspn(text, BLANKS)]) != NULL;
}

/* As in "10:1 ;12:2", where the semicolon may be meant to part the items of a list. */
static bool seems_to_continue(const char *value, const char *comment)
{
    const char *item = comment + 1 + strspn(comment + 1, BLANKS);
    const size_t digits = strspn(item, "0123456789.-" BLANKS);
    return *comment == ';' && digits > 0 && item[digits] == ':' && strchr(value, ':') < comment;
}

/* A comment begins after a blank, and not inside double quotes. */
static void cut_comment(char *text)
{
    bool quoted = false;
    for (char *c = text; *c; c++) {
        quoted = *c == '"' ? !quoted && strchr(c + 1, '"') : quoted;
        if (!quoted && c > text && strchr("#;", *c) && strchr(BLANKS, c[-1])) {
            if (seems_to_continue(text, c))
                message_warn(
                    "'%s' is taken as a comment: to keep it, put the whole value in quotes", c);
            *c = '\0';
            return;
        }
    }
}

/* A value that is all in quotes, with any such quote in it doubled, loses them in place. */
static bool unquote(char *value)
{
    const char quote = *value;
    if (quote != '"' && quote != '\'')
        return false;
    const char *end = strchr(value + 1, quote);
    while (end && end[1] == quote)
        end = strchr(end + 2, quote);
    if (!end || !is_comment_or_end(end + 1))
        return false;
    for (const char *c = value + 1; c < end; c += 1 + (*c == quote))
        *value++ = *c;
    *value = '\0';
    return true;
}

static char *bare_value(char *text)
{
    char *value = text + strspn(text, BLANKS);
    if (unquote(value))
        return value;
    cut_comment(text);
    return text_trim(text);
}

/* An entry may follow a section's name on its line. */
static bool visit_line(char *line, const char **section, IniVisitor *visitor, void *context,
                       Error *error)
{
    line = text_trim(line);
    char *bracket = *line == '[' ? strchr(line, ']') : NULL;
    if (bracket) {
        *bracket = '\0';
        *section = text_trim(line + 1);
        line = text_trim(bracket + 1);
    }
    if (is_comment_or_end(line))
        return true;
    char *mark = line + strcspn(line, "=:#;");
    if (*line == '[' || (*mark != '=' && *mark != ':'))
        return FAIL_USAGE(error, "expected [section] or key = value");
    *mark = '\0';
    return visitor(context, *section, text_trim(line), bare_value(mark + 1), error);
}

bool ini_visit(const char *text, IniVisitor *visitor, void *context, Error *error)
{
    char *copy = memory_text("%s", text), *rest = copy, *line;
    const char *section = "";
    bool ok = true;
    for (int number = 1; ok && (line = text_next_line(&rest)); number++)
        ok = visit_line(line, &section, visitor, context, error) ||
             FAIL_IN(error, "line %d", number);
    free(copy);
    return ok;
}

void ini_append(char **text, const char *key, const char *value)
{
    char *trimmed = memory_text("%s", value);
    const bool plain = !strpbrk(value, "#;\"'") && strcmp(text_trim(trimmed), value) == 0;
    free(trimmed);
    if (plain) {
        memory_append_text(text, "%s = %s\n", key, value);
        return;
    }
    memory_append_text(text, "%s = \"", key);
    for (const char *quote; (quote = strchr(value, '"')); value = quote + 1)
        memory_append_text(text, "%.*s\"\"", (int)(quote - value), value);
    memory_append_text(text, "%s\"\n", value);
}
