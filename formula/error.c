/* Shows a formula with a caret under one place. */
#include <stdio.h>
#include <string.h>

#include "formula/tape.h"

enum { CONTEXT = 60 }; /* bytes shown on each side of the caret */

static bool continues_character(char byte) {
    return ((unsigned char)byte & 0xC0U) == 0x80U;
}

bool formula_fail(formula_error *error, const char *text, size_t position, const char *hint) {
    size_t first = position > CONTEXT ? position - CONTEXT : 0;
    size_t last = position + strnlen(text + position, CONTEXT);
    while (first < position && continues_character(text[first]))
        first++;
    while (last > position && continues_character(text[last]))
        last--;

    char shown[2 * CONTEXT + 1];
    int column = first > 0 ? 3 : 0;
    for (size_t k = first; k < last; k++) {
        shown[k - first] = text[k];
        if ((unsigned char)text[k] < ' ')
            shown[k - first] = ' ';
        column += k < position && !continues_character(text[k]);
    }
    shown[last - first] = '\0';
    snprintf(error->message, sizeof error->message, "%s\n    %s%s%s\n    %*s^", hint,
             first > 0 ? "..." : "", shown, text[last] ? "..." : "", column, "");
    return false;
}
