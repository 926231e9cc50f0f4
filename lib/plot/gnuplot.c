#include "plot/gnuplot.h"

#include "base/memory.h"
#include "base/output.h"
#include "base/print.h"
#include "text/shipped_files.h"
#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <libgen.h>
#include <math.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

FILE *gnuplot_open(Error *error)
{
    const int scratch = scratch_open(error);
    FILE *inputs = scratch < 0 ? NULL : fdopen(scratch, "w+");
    if (scratch >= 0 && !inputs)
        error_format(error, STATUS_FAILURE, "cannot open a temporary file");
    return inputs;
}

void gnuplot_number(FILE *out, const char *name, double value)
{
    if (isfinite(value))
        fprintf(out, "%s = %.17e\n", name, value);
    else
        fprintf(out, "%s = NaN\n", name);
}

void gnuplot_text(FILE *out, const char *name, const char *text)
{
    char *printable = printable_text(text);
    fprintf(out, "%s = \"", name);
    for (const char *c = printable; *c; c++)
        fprintf(out, "\\%03o", (unsigned char)*c);
    fputs("\"\n", out);
    free(printable);
}

void gnuplot_item_text(FILE *out, const char *array, size_t index, const char *text)
{
    char *name = memory_text("%s[%zu]", array, index + 1);
    gnuplot_text(out, name, text);
    free(name);
}

void gnuplot_begin_item(FILE *out, const char *name, size_t index)
{
    fprintf(out, "$%s_%zu << END\n", name, index + 1);
}

void gnuplot_begin(FILE *out, const char *name)
{
    fprintf(out, "$%s << END\n", name);
}

void gnuplot_end(FILE *out)
{
    fputs("END\n", out);
}

/* The whole path, since gnuplot runs a name that starts with '<' as a command. */
static char *find_script(const char *name, Error *error)
{
    char *relative = memory_text("gnuplot/%s.gp", name), *path = shipped_path(relative);
    char *real = realpath(path, NULL);
    if (!real)
        error_format(error, STATUS_FAILURE, "%s: %s; set SHEARBED_SHARE", path, strerror(errno));
    free(relative);
    free(path);
    return real;
}

static bool fail_with_log(int log, Error *error)
{
    lseek(log, 0, SEEK_SET);
    char *text = text_read(log, error), *rest = text;
    const char *last = "it gave no reason";
    for (char *line; (line = text_next_line(&rest));)
        last = *text_trim(line) ? text_trim(line) : last;
    error_format(error, STATUS_FAILURE, "gnuplot failed: %s", last);
    free(text);
    return false;
}

static bool spawn(char *const arguments[], const int descriptors[3], pid_t *child, Error *error)
{
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int standard = 0; standard < 3; standard++)
        posix_spawn_file_actions_adddup2(&actions, descriptors[standard], standard);
    const int cause = posix_spawnp(child, arguments[0], &actions, NULL, arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    return cause == 0 || FAIL(error, "cannot run gnuplot: %s", strerror(cause));
}

/* gnuplot does not report a failed write, so it draws into a pipe, where none can fail. */
static bool draw_into(const Output *output, char *const arguments[], int inputs, int log,
                      Error *error)
{
    int image[2];
    if (pipe2(image, O_CLOEXEC) != 0)
        return FAIL(error, "cannot run gnuplot: %s", strerror(errno));
    pid_t child = 0;
    const bool started = spawn(arguments, (const int[]){inputs, image[1], log}, &child, error);
    close(image[1]);
    const bool copied = started && output_fill(output, image[0], error);
    close(image[0]);
    int status = 0;
    const bool drawn = started && waitpid(child, &status, 0) == child && status == 0;
    return copied && (drawn || fail_with_log(log, error));
}

bool gnuplot_draw(FILE *inputs, const char *figure, ImageFormat format, const char *output,
                  Error *error)
{
    static const char *const FORMATS[] = {"", "png", "svg", "pdf", "text"};
    char program[] = "gnuplot", no_start_up_file[] = "-d", from_input[] = "/dev/stdin";
    char *style = find_script("style", error), *script = style ? find_script(figure, error) : NULL;
    char *folder = memory_text("%s", style ? style : "");
    gnuplot_text(inputs, "image", FORMATS[format]);
    gnuplot_text(inputs, "scripts", dirname(folder));
    free(folder);
    const int log = scratch_open(error);
    Output image = {.descriptor = -1};
    const bool ok =
        script && log >= 0 &&
        ((fflush(inputs) == 0 && !ferror(inputs) && fseek(inputs, 0, SEEK_SET) == 0) ||
         FAIL(error, "cannot write a temporary file: %s; set TMPDIR", strerror(errno))) &&
        output_open(&image, output, false, error) &&
        draw_into(&image,
                  (char *const[]){program, no_start_up_file, from_input, style, script, NULL},
                  fileno(inputs), log, error) &&
        output_publish(&image, error);
    output_close(&image);
    if (log >= 0)
        close(log);
    free(style);
    free(script);
    return ok;
}
