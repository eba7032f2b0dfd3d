#include "io/text_file.h"

#include <errno.h>
#include <iconv.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_BYTES = 1U << 29U };

/* In UTF-8, text takes at most so many bytes for each that it had. */
enum { MOST_GROWTH = 4 };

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

/* As much as is valid. The second call flushes: a converter may hold a letter back for its accent.
 */
static bool convert(iconv_t converter, bytes raw, bytes *text) {
    char *out = text->data;
    size_t room = MOST_GROWTH * raw.size;
    const bool is_whole = iconv(converter, &raw.data, &raw.size, &out, &room) != (size_t)-1 &&
                          iconv(converter, NULL, NULL, &out, &room) != (size_t)-1;
    text->size = (size_t)(out - text->data);
    return is_whole;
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

static char *decode(iconv_t converter, bytes raw, text_source source, failure *why) {
    bytes text = {malloc(MOST_GROWTH * raw.size + 1), 0};
    if (!text.data) {
        out_of_memory(why);
        return NULL;
    }
    const bool is_whole = convert(converter, raw, &text);
    bool has_zero;
    const size_t line = tidy(text, &has_zero);
    if (is_whole && !has_zero)
        return text.data;
    failure_set(why, "%s, line %zu: this is not text in %s: save it as CSV in UTF-8%s", source.path,
                line, source.encoding,
                source.is_always_utf8
                    ? ""
                    : ", or name its encoding with --encoding, such as CP1252 or UTF-16");
    free(text.data);
    return NULL;
}

char *text_file_read(text_source source, failure *why) {
    source.encoding = source.encoding ? source.encoding : "UTF-8";
    iconv_t converter = iconv_open("UTF-8", source.encoding);
    if ((intptr_t)converter == -1) {
        failure_set(why, "there is no encoding '%.60s': `iconv -l` lists them", source.encoding);
        return NULL;
    }
    FILE *file = strcmp(source.path, "-") == 0 ? stdin : fopen(source.path, "rb");
    bytes raw = {0};
    char *text = NULL;
    if (file && read_all(file, &raw))
        text = decode(converter, raw, source, why);
    else
        failure_set(why, "cannot read '%s': %s", source.path, strerror(errno));
    if (file && file != stdin)
        fclose(file);
    free(raw.data);
    iconv_close(converter);
    return text;
}
