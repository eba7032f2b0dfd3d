#include "io/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "io/array.h"

enum { MOST_BYTES = 1U << 29U, SNIFFED_BYTES = 200 };

typedef struct {
    char *data;
    size_t size;
} bytes;

static bool read_all(FILE *file, bytes *out) {
    for (size_t capacity = 1U << 16U; capacity <= MOST_BYTES; capacity *= 2) {
        char *grown = realloc(out->data, capacity);
        if (!grown)
            return false;
        out->data = grown;
        out->size += fread(out->data + out->size, 1, capacity - out->size, file);
        if (out->size < capacity)
            return !ferror(file);
    }
    errno = EFBIG;
    return false;
}

/* By the byte-order mark, or else by where UTF-16 puts the zero bytes of ASCII. NULL: neither. */
static const char *wide_encoding(bytes raw) {
    static const struct {
        const char *mark, *encoding;
        size_t length;
    } marks[] = {{"\xFF\xFE\0\0", "UTF-32LE", 4},
                 {"\0\0\xFE\xFF", "UTF-32BE", 4},
                 {"\xFF\xFE", "UTF-16LE", 2},
                 {"\xFE\xFF", "UTF-16BE", 2}};
    for (size_t k = 0; k < COUNT(marks); k++)
        if (raw.size >= marks[k].length && memcmp(raw.data, marks[k].mark, marks[k].length) == 0)
            return marks[k].encoding;
    const size_t seen = raw.size < SNIFFED_BYTES ? raw.size : SNIFFED_BYTES;
    size_t zeros[2] = {0, 0};
    for (size_t k = 0; k < seen; k++)
        zeros[k % 2] += raw.data[k] == '\0';
    if (4 * (zeros[0] + zeros[1]) <= seen)
        return NULL;
    return zeros[1] > zeros[0] ? "UTF-16LE" : "UTF-16BE";
}

/* Converts as much as is valid into text->data, which has room for three times the input. */
static bool convert(bytes raw, const char *encoding, bytes *text) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    text->size = 0;
    if ((intptr_t)converter == -1)
        return false;
    char *out = text->data;
    size_t room = 3 * raw.size;
    const bool whole = iconv(converter, &raw.data, &raw.size, &out, &room) != (size_t)-1;
    iconv_close(converter);
    text->size = (size_t)(out - text->data);
    return whole;
}

/* Drops the mark and unifies line ends, up to the first zero byte. Returns the line reached. */
static size_t tidy(bytes text, bool *has_zero) {
    size_t from = text.size >= 3 && memcmp(text.data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    size_t to = 0, line = 1;
    for (; from < text.size && text.data[from] != '\0'; from++) {
        char c = text.data[from];
        if (c == '\r' && from + 1 < text.size && text.data[from + 1] == '\n')
            continue;
        if (c == '\r')
            c = '\n';
        line += c == '\n';
        text.data[to++] = c;
    }
    *has_zero = from < text.size;
    text.data[to] = '\0';
    return line;
}

static char *decode(bytes raw, const char *path, failure *why) {
    bytes text = {malloc(3 * raw.size + 1), 0};
    if (!text.data) {
        out_of_memory(why);
        return NULL;
    }
    const char *wide = wide_encoding(raw);
    const bool marked = raw.size >= 3 && memcmp(raw.data, "\xEF\xBB\xBF", 3) == 0;
    bool whole = convert(raw, wide ? wide : "UTF-8", &text), has_zero;
    if (!whole && !wide && !marked)
        whole = convert(raw, "WINDOWS-1252", &text);
    const size_t line = tidy(text, &has_zero);
    if (whole && !has_zero)
        return text.data;
    failure_set(why,
                "%s, line %zu: this is not text in UTF-8, UTF-16 or Windows-1252: save it as CSV",
                path, line);
    free(text.data);
    return NULL;
}

char *text_file_read(const char *path, failure *why) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    bytes raw = {0};
    char *text = NULL;
    if (file && read_all(file, &raw))
        text = decode(raw, path, why);
    else
        failure_set(why, "cannot read '%s': %s", path, strerror(errno));
    if (file && file != stdin)
        fclose(file);
    free(raw.data);
    return text;
}
