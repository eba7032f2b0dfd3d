#include "io/markup.h"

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
