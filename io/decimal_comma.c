#include "io/decimal_comma.h"

#include <ctype.h>
#include <string.h>

static const char digits[] = "0123456789";

static bool is_mark(const char *c) {
    return (*c == ',' || *c == '.') && isdigit((unsigned char)c[1]);
}

/* As in 1,500 or 12.000: one to three digits, the first not 0, and then exactly three. */
static bool could_group_thousands(const char *cell, const char *mark) {
    const char *first = mark;
    while (first > cell && isdigit((unsigned char)first[-1]))
        first--;
    return first < mark && mark - first <= 3 && *first != '0' && strspn(mark + 1, digits) == 3 &&
           tolower((unsigned char)mark[4]) != 'e';
}

/* As in 1,000,000 or 1.000,5. */
static bool has_second_mark(const char *mark) {
    return is_mark(mark + 1 + strspn(mark + 1, digits));
}

void decimal_marks_observe(decimal_marks *seen, const char *cell) {
    for (const char *c = cell; *c; c++) {
        if (!is_mark(c))
            continue;
        if (has_second_mark(c))
            return;
        if (!could_group_thousands(cell, c))
            *(*c == ',' ? &seen->comma : &seen->point) = true;
    }
}

bool decimal_marks_apply(decimal_marks seen, char *cell, failure *why) {
    for (const char *c = cell; *c; c++) {
        if (!is_mark(c))
            continue;
        if (has_second_mark(c))
            return FAIL(why,
                        "'%.60s' is ambiguous: write no thousands separators, and separate a list "
                        "with spaces",
                        cell);
        const bool settled = *c == ',' ? seen.comma && !seen.point : seen.point || !seen.comma;
        if (!settled && could_group_thousands(cell, c))
            return FAIL(why,
                        "'%.60s' is ambiguous: the '%c' may mark decimals or thousands. Write it "
                        "without a separator, or with an exponent",
                        cell, *c);
        if (*c == ',' && seen.point)
            return FAIL(why,
                        "'%.60s' is ambiguous: this file also has decimal points. Use one mark "
                        "throughout, and separate a list with spaces",
                        cell);
    }
    for (char *c = cell; *c; c++)
        if (is_mark(c))
            *c = '.';
    return true;
}
