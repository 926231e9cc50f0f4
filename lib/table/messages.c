/* The words in which the readers say what they made of a table. */
#include "table/table.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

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

Phrase table_column(const Table *table, int column)
{
    const char *text = table->headings.items[column].text;
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, *text ? "column %d '%.60s'" : "column %d", column + 1,
             text);
    return phrase;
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
    char *list = memory_text("%s", "");
    size_t found = 0;
    for (int column = 0; column < (int)table->headings.count; column++) {
        const char *text = table->headings.items[column].text;
        if (!is_spare(table, column, used, count) || ++found > MOST_LISTED)
            continue;
        if (*text)
            memory_append_text(&list, "%s'%.40s'", *list ? ", " : "", text);
        else
            memory_append_text(&list, "%scolumn %d", *list ? ", " : "", column + 1);
    }
    if (found > MOST_LISTED)
        memory_append_text(&list, " and %zu more", found - MOST_LISTED);
    Phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s", list);
    free(list);
    return phrase;
}

Phrase table_why_unnamed(const Table *table)
{
    Phrase phrase = {"there is no header"};
    if (table->header_line > 0)
        snprintf(phrase.text, sizeof phrase.text, "the header has no known name in %.200s",
                 table_unused(table, NULL, 0).text);
    else if (table->unfit_line > 0)
        snprintf(phrase.text, sizeof phrase.text,
                 "line %zu is no header, since it does not name %zu columns", table->unfit_line,
                 table->headings.count);
    return phrase;
}
