/* The words in which the readers say what they made of a table. */
#include "table/table.h"

#include <stdarg.h>
#include <stdio.h>

enum { MOST_LISTED = 5 };

void table_note(const Table *table, const char *format, ...)
{
    char text[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_note("%s: %s", table->name, text);
}

void table_warn(const Table *table, const char *format, ...)
{
    char text[ERROR_MESSAGE_SIZE];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    message_warn("%s: %s", table->name, text);
}

Phrase phrase(const char *format, ...)
{
    Phrase made;
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(made.text, sizeof made.text, format, arguments);
    va_end(arguments);
    return made;
}

Phrase phrase_after(const char *lead, Phrase rest)
{
    return *rest.text ? phrase("%s%s", lead, rest.text) : rest;
}

Phrase table_column(const Table *table, int column)
{
    const char *text = table_heading(table, column)->text;
    return phrase(*text ? "column %d '%.60s'" : "column %d", column + 1, text);
}

static bool is_spare(const Table *table, int column, const int used[], size_t count)
{
    for (size_t k = 0; k < count; k++)
        if (used[k] == column)
            return false;
    for (size_t row = 0; row < table->rows.count; row++)
        if (*table_cell(table, row, column))
            return true;
    return table->rows.count == 0;
}

Phrase table_unused(const Table *table, const int used[], size_t count)
{
    Phrase list = {""};
    size_t found = 0;
    for (int column = 0; column < table_width(table); column++) {
        const char *text = table_heading(table, column)->text, *comma = found ? ", " : "";
        if (is_spare(table, column, used, count) && ++found <= MOST_LISTED)
            list = *text ? phrase("%s%s'%.40s'", list.text, comma, text)
                         : phrase("%s%scolumn %d", list.text, comma, column + 1);
    }
    return found > MOST_LISTED ? phrase("%s and %zu more", list.text, found - MOST_LISTED) : list;
}

Phrase table_why_unnamed(const Table *table)
{
    if (table->header_line > 0)
        return phrase("the header has no known name in %.200s", table_unused(table, NULL, 0).text);
    if (table->unfit_line > 0)
        return phrase("line %zu is no header, since it does not name %d columns", table->unfit_line,
                      table_width(table));
    return phrase("there is no header");
}
