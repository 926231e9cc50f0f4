#include "base/launcher.h"
#include "base/output.h"
#include "base/version.h"
#include "options/settings.h"

#include <signal.h>
#include <string.h>
#include <unistd.h>

/* As one word for a shell, on one line. */
static void append_quoted(char **command, const char *word)
{
    static const char PLAIN[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/@%";
    if (*word && strspn(word, PLAIN) == strlen(word)) {
        memory_append_text(command, " %s", word);
        return;
    }
    memory_append_text(command, " '");
    for (const char *c = word; *c; c++) {
        if (*c == '\'')
            memory_append_text(command, "'\\''");
        else if ((unsigned char)*c < ' ')
            memory_append_text(command, "'$'\\%03o''", (unsigned)*c);
        else
            memory_append_text(command, "%c", *c);
    }
    memory_append_text(command, "'");
}

/* Reads the option at argv[*at], and moves on if its value is the next word. */
static bool parse_option(const Tool *tool, int argc, char **argv, int *at, Case *layer,
                         Error *error)
{
    const char *word = argv[*at];
    const bool is_long = word[1] == '-';
    const size_t length = is_long ? strcspn(word, "=") : 2;
    const char *value = word[length] ? word + length + is_long : NULL;
    char *name = memory_text("%.*s", (int)length, word);
    const Option *option =
        is_long && name[2] == '-' ? NULL : option_find(tool, is_long ? name + 2 : name);
    if (!option)
        error_format(error, STATUS_USAGE, "unknown option %s; did you mean --%s?",
                     is_long ? name : word, option_nearest(tool, is_long ? name + 2 : word + 1));
    free(name);
    if (!option)
        return false;
    if (!value && option->type != OPTION_SWITCH &&
        (*at + 1 == argc || strncmp(argv[*at + 1], "--", 2) == 0))
        return FAIL_USAGE(error, "--%s needs a value", option->name);
    if (!value)
        value = option->type == OPTION_SWITCH ? "true" : argv[++*at];
    return case_set(layer, option_is_physics(option) ? NULL : tool, option, value, true, error);
}

static bool parse_words(Settings *settings, int argc, char **argv, Case *layer, Error *error)
{
    const Tool *tool = settings->tool;
    bool options_ended = false;
    for (int at = 1; at < argc; at++) {
        if (!options_ended && strcmp(argv[at], "--") == 0)
            options_ended = true;
        else if (options_ended || argv[at][0] != '-' || argv[at][1] == '\0')
            *LIST_APPEND(settings->operands) = argv[at];
        else if (!parse_option(tool, argc, argv, &at, layer, error))
            return false;
    }
    return settings->operands.count <= tool->most_operands ||
           FAIL_USAGE(error, "'%s' is one operand too many; usage: %s [options]%s",
                      settings->operands.items[tool->most_operands], tool->name, tool->operands);
}

bool settings_parse(Settings *settings, const Tool *tool, int argc, char **argv, Error *error)
{
    *settings = (Settings){
        .tool = tool, .command = memory_text("%s", tool->name), .history = memory_text("%s", "")};
    for (int at = 1; at < argc; at++)
        append_quoted(&settings->command, argv[at]);
    Case layer = {0};
    bool ok = parse_words(settings, argc, argv, &layer, error);
    const CaseEntry *chosen = case_find(&layer, tool, option_find(tool, "case"));
    ok = ok && (!chosen || case_load(chosen->text, &settings->entries, error));
    case_merge(&settings->entries, &layer);
    case_free(&layer);
    return ok;
}

static bool check_output(const Settings *settings, Error *error)
{
    const Tool *tool = settings->tool;
    const char *output = settings_output(settings);
    bool dry = settings_switch(settings, "print-case");
    bool clash = tool->most_operands > 0 && path_is_same(output, settings_input(settings));
    for (size_t i = 1; i < settings->operands.count; i++)
        clash |= path_is_same(output, settings->operands.items[i]);
    for (size_t i = 0; i < settings->entries.count; i++) {
        const CaseEntry *entry = &settings->entries.items[i];
        clash |= entry->tool == tool && option_is_input(entry->option) &&
                 path_is_same(output, entry->text);
        dry |= entry->tool == tool && entry->option->dry &&
               settings_switch(settings, entry->option->name);
    }
    if (clash)
        return FAIL_USAGE(error, "%s: the output is also an input", output);
    if (dry)
        return true;
    const bool binary = tool->writes == WRITES_HDF5 || (tool->writes == WRITES_HDF5_IF_ASKED &&
                                                        settings_given(settings, "output"));
    if (!path_is_standard(output))
        return output_probe(output, 0, error);
    return !binary || !isatty(STDOUT_FILENO) || started_by_mpi_launcher() ||
           FAIL_USAGE(error, "will not write HDF5 to a terminal: give -o FILE, or use a pipe");
}

static bool flush_answer(Error *error)
{
    return (fflush(stdout) == 0 && !ferror(stdout)) || FAIL(error, "standard output: cannot write");
}

static bool answer(Settings *settings, Error *error)
{
    if (settings_switch(settings, "help"))
        option_print_help(settings->tool);
    else
        printf("%s (shearbed) %s, commit %s\n", settings->tool->name, SHEARBED_VERSION,
               SHEARBED_COMMIT);
    settings->answered = true;
    return flush_answer(error);
}

static void note_what_stays_behind(const Settings *settings)
{
    for (size_t i = 0; i < settings->entries.count; i++) {
        const CaseEntry *entry = &settings->entries.items[i];
        if (entry->tool && tool_precedes(settings->tool, entry->tool) &&
            !option_is_inherited(entry->option))
            message_note("no file hands on the case's %s: give %s the --case too",
                         entry->option->name, entry->tool->name);
    }
}

bool settings_start(Settings *settings, const Tool *tool, int argc, char **argv, Error *error)
{
    message_set_tool(tool->name);
    signal(SIGXFSZ, SIG_IGN); /* a limit on file size is a failed write like any other */
    if (!settings_parse(settings, tool, argc, argv, error))
        return false;
    if (settings_switch(settings, "help") || settings_switch(settings, "version"))
        return answer(settings, error);
    if (settings_switch(settings, "quiet"))
        message_set_verbosity(VERBOSITY_QUIET);
    settings->answered = settings_switch(settings, "print-case");
    if (settings->answered)
        return check_output(settings, error) && settings_print_case(settings, error);
    if (tool->writes == WRITES_HDF5)
        note_what_stays_behind(settings);
    return check_output(settings, error);
}

int tool_main(const Tool *tool, int argc, char **argv, bool (*work)(Settings *, Error *),
              void (*more_help)(FILE *out))
{
    Settings settings;
    Error error = {0};
    bool ok = settings_start(&settings, tool, argc, argv, &error) &&
              (settings.answered || work(&settings, &error));
    if (ok && more_help && settings_switch(&settings, "help")) {
        more_help(stdout);
        ok = flush_answer(&error);
    }
    settings_free(&settings);
    return ok ? STATUS_DONE : message_error(&error);
}
