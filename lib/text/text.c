#include "text/text.h"

#include <errno.h>
#include <fcntl.h>
#include <iconv.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#define MOST_TEXT_BYTES ((size_t)2000 * 1000 * 1000)
#define BLANKS " \t\f\v"

static bool starts_with(const char *bytes, size_t size, const char *start, size_t start_size)
{
    return size >= start_size && memcmp(bytes, start, start_size) == 0;
}

static const char *wide_encoding(const char *bytes, size_t size)
{
    if (starts_with(bytes, size, "\xFF\xFE\0\0", 4))
        return "UTF-32LE";
    if (starts_with(bytes, size, "\0\0\xFE\xFF", 4))
        return "UTF-32BE";
    if (starts_with(bytes, size, "\xFF\xFE", 2))
        return "UTF-16LE";
    if (starts_with(bytes, size, "\xFE\xFF", 2))
        return "UTF-16BE";
    /* Without a mark: every other byte of mostly Latin text is zero. */
    size_t zeros[2] = {0, 0};
    for (size_t i = 0; i < size; i++)
        zeros[i % 2] += bytes[i] == 0;
    if (zeros[1] > size / 4 && zeros[0] <= size / 16)
        return "UTF-16LE";
    return zeros[0] > size / 4 && zeros[1] <= size / 16 ? "UTF-16BE" : NULL;
}

/* NULL if the bytes are not in that encoding. */
static char *convert(const char *encoding, const char *bytes, size_t size, size_t *length)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    size_t room = 3 * size;
    char *text = memory_new(room + 1, 1), *in = (char *)bytes, *out = text;
    const bool ok = iconv(converter, &in, &size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    *length = (size_t)(out - text);
    if (ok)
        return text;
    free(text);
    return NULL;
}

/* UTF-8, but any byte that is not is Windows-1252, as in a file that two editors have saved. */
static char *convert_narrow(const char *bytes, size_t size, size_t *length)
{
    iconv_t modern = iconv_open("UTF-8", "UTF-8"), legacy = iconv_open("UTF-8", "WINDOWS-1252");
    size_t room = 3 * size;
    char *text = memory_new(room + 1, 1), *in = (char *)bytes, *out = text;
    while (iconv(modern, &in, &size, &out, &room) == (size_t)-1 && size > 0) {
        size_t one = 1;
        if ((intptr_t)legacy == -1 || iconv(legacy, &in, &one, &out, &room) == (size_t)-1) {
            *out++ = '?';
            room--;
            in++;
        }
        size--;
    }
    iconv_close(modern);
    if ((intptr_t)legacy != -1)
        iconv_close(legacy);
    *length = (size_t)(out - text);
    return text;
}

static void normalise(char *text)
{
    static const struct {
        const char *from, *to;
    } changes[] = {{"\r\r\n", "\n"}, {"\r\n", "\n"},   {"\r", "\n"},    {"\x1A", ""},
                   {"\uFEFF", ""},   {"\u200B", ""},   {"\u00A0", " "}, {"\u202F", " "},
                   {"\u2009", " "},  {"\u201C", "\""}, {"\u201D", "\""}};
    char *out = text;
    for (const char *in = text; *in;) {
        size_t k = *in >= ' ' && *in <= '~' ? LENGTH(changes) : 0;
        while (k < LENGTH(changes) && strncmp(in, changes[k].from, strlen(changes[k].from)) != 0)
            k++;
        if (k == LENGTH(changes)) {
            *out++ = *in++;
            continue;
        }
        in += strlen(changes[k].from);
        out = mempcpy(out, changes[k].to, strlen(changes[k].to));
    }
    *out = '\0';
}

static const char *binary_kind(const char *bytes, size_t size)
{
    if (starts_with(bytes, size, "\x89HDF", 4))
        return "an HDF5 file, not text";
    if (starts_with(bytes, size, "\x1F\x8B", 2))
        return "compressed: pipe it through zcat";
    if (starts_with(bytes, size, "PK\3\4", 4) || starts_with(bytes, size, "\xD0\xCF\x11\xE0", 4))
        return "a spreadsheet or an archive: save it as CSV";
    return NULL;
}

char *text_decode(const char *bytes, size_t size, Error *error)
{
    const char *kind = binary_kind(bytes, size), *wide = wide_encoding(bytes, size);
    if (kind) {
        error_format(error, STATUS_FAILURE, "is %s", kind);
        return NULL;
    }
    /* Some instruments write the zero that ends a string in C. */
    if (size > 1 && bytes[size - 1] == '\0' && (!wide || size % 2))
        size--;
    size_t length = 0;
    char *text = wide ? convert(wide, bytes, size, &length) : convert_narrow(bytes, size, &length);
    if (!text) {
        error_format(error, STATUS_FAILURE, "is not text, or is cut short");
        return NULL;
    }
    if (strlen(text) + (wide != NULL) < length) {
        size_t line = 1;
        for (const char *at = text; *at; at++)
            line += *at == '\n';
        free(text);
        error_format(error, STATUS_FAILURE,
                     "is not text, or is damaged: line %zu has a zero byte (NUL); if that is only "
                     "padding, pipe the file through tr -d '\\0'",
                     line);
        return NULL;
    }
    normalise(text);
    return text;
}

char *text_read(int descriptor, Error *error)
{
    enum { PIECE = 1 << 16 };
    char *bytes = NULL, *text = NULL;
    size_t size = 0, capacity = 0;
    ssize_t got;
    do {
        bytes = memory_reserve(bytes, &capacity, size + PIECE, 1);
        got = read(descriptor, bytes + size, PIECE);
        size += got > 0 ? (size_t)got : 0;
    } while ((got > 0 || (got < 0 && errno == EINTR)) && size <= MOST_TEXT_BYTES);
    if (got < 0)
        error_format(error, STATUS_FAILURE, "%s", strerror(errno));
    else if (size > MOST_TEXT_BYTES)
        error_format(error, STATUS_FAILURE, "is larger than the 2 GB that a text may have");
    else
        text = text_decode(bytes, size, error);
    free(bytes);
    return text;
}

char *text_load(const char *path, Error *error)
{
    if (strcmp(path, "-") == 0)
        return text_read(STDIN_FILENO, error);
    const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    if (descriptor < 0) {
        error_format(error, STATUS_FAILURE, "%s", strerror(errno));
        return NULL;
    }
    char *text = text_read(descriptor, error);
    close(descriptor);
    return text;
}

char *text_next_line(char **rest)
{
    return *rest && **rest ? strsep(rest, "\n") : NULL;
}

char *text_trim(char *text)
{
    text += strspn(text, BLANKS);
    for (size_t n = strlen(text); n > 0 && strchr(BLANKS, text[n - 1]); n--)
        text[n - 1] = '\0';
    return text;
}

int text_choice(const char *list, const char *word)
{
    for (int index = 0; *list; index++) {
        const size_t length = strcspn(list, "|");
        if (length == strlen(word) && strncasecmp(list, word, length) == 0)
            return index;
        list += length + (list[length] == '|');
    }
    return -1;
}

bool text_ends_with(const char *text, const char *end)
{
    return strlen(text) >= strlen(end) && strcasecmp(text + strlen(text) - strlen(end), end) == 0;
}

void names_free(Names *names)
{
    for (size_t i = 0; i < names->count; i++)
        free(names->items[i]);
    free(names->items);
    *names = (Names){0};
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* Levenshtein's. */
static size_t edit_distance(const char *a, const char *b)
{
    const size_t n = strlen(b);
    size_t *row = memory_new(n + 1, sizeof *row);
    for (size_t j = 0; j <= n; j++)
        row[j] = j;
    for (; *a; a++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= n; j++) {
            const size_t replaced = diagonal + (*a != b[j - 1]);
            diagonal = row[j];
            row[j] = least(replaced, least(row[j], row[j - 1]) + 1);
        }
    }
    const size_t distance = row[n];
    free(row);
    return distance;
}

void suggestion_offer(Suggestion *suggestion, const char *candidate)
{
    const char *word = suggestion->word;
    const bool abbreviated = strlen(word) >= 3 && strncmp(candidate, word, strlen(word)) == 0;
    const size_t distance = abbreviated ? 1 : edit_distance(word, candidate);
    if (!suggestion->nearest || distance < suggestion->distance)
        *suggestion = (Suggestion){word, candidate, distance};
}
