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

/* The length of the UTF-8 sequence at raw.data[at], or 0 if none starts there (RFC 3629). */
static size_t sequence_length(bytes raw, size_t at) {
    const unsigned char *c = (const unsigned char *)raw.data + at;
    if (c[0] < 0x80)
        return 1;
    const size_t length = c[0] < 0xE0 ? 2 : c[0] < 0xF0 ? 3 : 4;
    if (c[0] < 0xC2 || c[0] > 0xF4 || at + length > raw.size)
        return 0;
    for (size_t k = 1; k < length; k++)
        if ((c[k] & 0xC0U) != 0x80U)
            return 0;
    const bool overlong = (c[0] == 0xE0 && c[1] < 0xA0) || (c[0] == 0xF0 && c[1] < 0x90);
    return overlong || (c[0] == 0xED && c[1] > 0x9F) || (c[0] == 0xF4 && c[1] > 0x8F) ? 0 : length;
}

typedef struct {
    size_t characters; /* beyond ASCII, in valid UTF-8 */
    size_t strays;     /* bytes that are not */
    size_t line;       /* of the first of those */
} census;

static census count_strays(bytes raw) {
    census found = {.line = 1};
    for (size_t at = 0, length; at < raw.size; at += length ? length : 1) {
        length = sequence_length(raw, at);
        found.characters += length > 1;
        found.strays += length == 0;
        found.line += found.strays == 0 && raw.data[at] == '\n';
    }
    return found;
}

/* Keeps the UTF-8, and reads each stray byte as Windows-1252, or failing that as U+FFFD. */
static void mend(bytes raw, bytes *text) {
    text->size = 0;
    for (size_t at = 0, length; at < raw.size; at += length ? length : 1) {
        length = sequence_length(raw, at);
        bytes put = {text->data + text->size, length};
        memcpy(put.data, raw.data + at, length);
        if (length == 0 && !convert((bytes){raw.data + at, 1}, "WINDOWS-1252", &put))
            memcpy(put.data, (const char[]){'\xEF', '\xBF', '\xBD'}, put.size = 3);
        text->size += put.size;
    }
}

/* In a legacy encoding, few bytes happen to form UTF-8. */
static bool convert_legacy(bytes raw, text_source source, census found, bytes *text,
                           text_origin *origin) {
    origin->is_legacy = true;
    if (source.encoding)
        return convert(raw, source.encoding, text);
    if (found.characters < found.strays) {
        snprintf(origin->warning, sizeof origin->warning,
                 "%.300s, line %zu: this is not UTF-8, so the encoding Windows-1252 is guessed. If "
                 "names look wrong, give --encoding (such as CP1251, GBK or CP949)",
                 source.path, found.line);
        return convert(raw, "WINDOWS-1252", text);
    }
    snprintf(origin->warning, sizeof origin->warning,
             "%.300s, line %zu: a stray byte is not UTF-8, and is read as Windows-1252 (%zu in "
             "all). If the file has another encoding, give --encoding",
             source.path, found.line, found.strays);
    mend(raw, text);
    return true;
}

static char *decode(bytes raw, text_source source, text_origin *origin, failure *why) {
    bytes text = {malloc(3 * raw.size + 1), 0};
    if (!text.data) {
        out_of_memory(why);
        return NULL;
    }
    const char *wide = wide_encoding(raw);
    const census found = wide ? (census){0} : count_strays(raw);
    const bool whole = found.strays > 0 ? convert_legacy(raw, source, found, &text, origin)
                                        : convert(raw, wide ? wide : "UTF-8", &text);
    bool has_zero;
    const size_t line = tidy(text, &has_zero);
    if (whole && !has_zero)
        return text.data;
    if (source.encoding && origin->is_legacy)
        failure_set(why, "%s, line %zu: this is not text in %s", source.path, line,
                    source.encoding);
    else
        failure_set(why,
                    "%s, line %zu: this is not text in UTF-8, UTF-16 or Windows-1252: save it as "
                    "CSV, or name its encoding with --encoding",
                    source.path, line);
    free(text.data);
    return NULL;
}

char *text_file_read(text_source source, text_origin *origin, failure *why) {
    *origin = (text_origin){0};
    char none[1];
    if (source.encoding && !convert((bytes){none, 0}, source.encoding, &(bytes){none, 0})) {
        failure_set(why, "there is no encoding '%.60s': `iconv -l` lists them", source.encoding);
        return NULL;
    }
    FILE *file = strcmp(source.path, "-") == 0 ? stdin : fopen(source.path, "rb");
    bytes raw = {0};
    char *text = NULL;
    if (file && read_all(file, &raw))
        text = decode(raw, source, origin, why);
    else
        failure_set(why, "cannot read '%s': %s", source.path, strerror(errno));
    if (file && file != stdin)
        fclose(file);
    free(raw.data);
    return text;
}
