#include "io/markup.h"

#include <ctype.h>
#include <stdbool.h>
#include <string.h>

static char printable(char c) {
    if ((unsigned char)c < ' ' || c == '\x7F')
        return ' ';
    return c;
}

void markdown_put_text(FILE *file, const char *text, size_t width) {
    size_t written = 0;
    for (const char *c = text; *c; c++) {
        if (strchr("\\`*_[]<>|~$&#!", *c)) {
            fputc('\\', file);
            written++;
        }
        fputc(printable(*c), file);
        written += ((unsigned char)*c & 0xC0U) != 0x80U;
    }
    fprintf(file, "%*s", (int)(written < width ? width - written : 0), "");
}

void latex_put_text(FILE *file, const char *text) {
    static const char named[] = "\\^~<>|`\"";
    static const char *const commands[] = {
        "\\textbackslash{}", "\\textasciicircum{}", "\\textasciitilde{}", "\\textless{}",
        "\\textgreater{}",   "\\textbar{}",         "\\textasciigrave{}", "{\\ttfamily\\char34}"};
    for (const char *c = text; *c; c++) {
        const char *special = strchr(named, *c);
        if (special)
            fputs(commands[special - named], file);
        else if (strchr("#$%&_{}", *c))
            fprintf(file, "\\%c", *c);
        else if (strchr("[]*", *c)) /* after \\ these would be its arguments */
            fprintf(file, "{%c}", *c);
        else if (strchr("-',", *c) && c[1] == *c) /* no ligature */
            fprintf(file, "%c{}", *c);
        else
            fputc(printable(*c), file);
    }
}

/* The bytes of the UTF-8 character here, if XML allows it; else 0. */
static size_t xml_character_length(const unsigned char *c) {
    static const unsigned least[] = {0, 0, 0x80, 0x800, 0x10000};
    const size_t length = *c < 0x80                ? 1
                          : *c < 0xC0 || *c > 0xF4 ? 0
                          : *c < 0xE0              ? 2
                          : *c < 0xF0              ? 3
                                                   : 4;
    unsigned code = *c & (0x7FU >> length);
    for (size_t k = 1; k < length; k++) {
        if ((c[k] & 0xC0U) != 0x80U)
            return 0;
        code = code << 6U | (c[k] & 0x3FU);
    }
    const bool is_excluded =
        (code >= 0xD800 && code < 0xE000) || code == 0xFFFE || code == 0xFFFF || code > 0x10FFFF;
    return code < least[length] || is_excluded ? 0 : length;
}

void xml_put_text(FILE *file, const char *text) {
    for (const char *c = text; *c;) {
        const size_t length = xml_character_length((const unsigned char *)c);
        if (strchr("<>&\"\n", *c))
            fprintf(file, "&#%d;", *c);
        else if (length > 1)
            fwrite(c, 1, length, file);
        else
            fputc(length == 1 ? printable(*c) : '?', file);
        c += length > 0 ? length : 1;
    }
}

void shell_put_word(FILE *file, const char *text) {
    const char *c = text;
    while (isalnum((unsigned char)*c) || (*c && strchr("+,-./:=_", *c)))
        c++;
    const char *quote = *c || !*text ? "'" : "";
    fputs(quote, file);
    for (c = text; *c; c++)
        if (*c == '\'')
            fputs("'\\''", file);
        else
            fputc(printable(*c), file);
    fputs(quote, file);
}
