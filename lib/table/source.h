/* From the options of TABLE_OPTIONS to the reader of tables. */
#ifndef SHEARBED_TABLE_SOURCE_H
#define SHEARBED_TABLE_SOURCE_H

#include "options/settings.h"
#include "table/table.h"

static inline TableSource table_source(const Settings *settings, const char *text, const char *name)
{
    return (TableSource){.text = text,
                         .name = name,
                         .mark = (DecimalMark)settings_choice(settings, "decimal-mark"),
                         .lines = settings_text(settings, "table-lines"),
                         .repeat = settings_text(settings, "table-repeat")};
}

#endif
