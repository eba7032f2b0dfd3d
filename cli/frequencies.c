#include "cli/frequencies.h"

#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <string.h>

#include "cli/arguments.h"
#include "io/array.h"

enum { MOST_IN_RANGE = 1000000000 };

static bool add_constant(frequencies *out, const char *text, failure *why) {
    constant *typed = array_grow(out->typed, out->typed_count, sizeof *typed);
    if (!typed)
        return out_of_memory(why);
    out->typed = typed;
    formula_error error;
    if (!constant_parse(&typed[out->typed_count], "w", text, &error))
        return FAIL(why, "%s", error.message);
    out->count = ++out->typed_count;
    return true;
}

static bool parse_range(frequencies *out, char *text, failure *why) {
    const char *first = strsep(&text, ":"), *last = strsep(&text, ":");
    if (!text || strchr(text, ':'))
        return FAIL(why, "w: write a range as FIRST:LAST:COUNT, as in 1e2:1e6:41");
    out->is_range = true;
    if (!add_constant(out, first, why) || !add_constant(out, last, why) ||
        !parse_count("w: a range's COUNT", text, 1, MOST_IN_RANGE, &out->count, why))
        return false;
    const double a = out->typed[0].value, b = out->typed[1].value;
    return (a > 0 && b > 0) || (a < 0 && b < 0) ||
           FAIL(why, "w: a range is log-spaced, so its ends must be nonzero and of one sign");
}

bool frequencies_parse(frequencies *out, const char *text, bool allow_several, failure *why) {
    *out = (frequencies){0};
    if (!allow_several)
        return strchr(text, ':') ? FAIL(why, "w: a row of a file has one frequency, not a range")
                                 : add_constant(out, text, why);
    char *copy = strdup(text);
    bool ok = copy || out_of_memory(why);
    if (ok && strchr(copy, ':'))
        ok = parse_range(out, copy, why);
    else
        for (char *rest = copy; ok && rest;)
            ok = add_constant(out, strsep(&rest, ","), why);
    free(copy);
    return ok;
}

void frequencies_clear(frequencies *list) {
    for (size_t k = 0; k < list->typed_count; k++)
        formula_free(list->typed[k].exact);
    free(list->typed);
    *list = (frequencies){0};
}

static bool is_typed(const frequencies *list, size_t index) {
    return !list->is_range || index == 0 || index == list->count - 1;
}

static const constant *typed_at(const frequencies *list, size_t index) {
    return &list->typed[list->is_range && index > 0 ? 1 : index];
}

double frequency_at(const frequencies *list, size_t index) {
    if (is_typed(list, index))
        return typed_at(list, index)->value;
    /* In base 10, so that 1e2:1e6:5 gives exact powers of ten. */
    const double first = list->typed[0].value, last = list->typed[1].value;
    const double low = log10(fabs(first)), high = log10(fabs(last));
    const double size = pow(10, low + (high - low) * (double)index / (double)(list->count - 1));
    return fmin(fmax(copysign(size, first), fmin(first, last)), fmax(first, last));
}

oq_split frequency_split(const frequencies *list, size_t index) {
    const double w = frequency_at(list, index);
    if (is_typed(list, index))
        return (oq_split){w, typed_at(list, index)->low};
    char text[32];
    snprintf(text, sizeof text, "%.17g", w);
    MPFR_DECL_INIT(printed, 128);
    mpfr_set_str(printed, text, 10, MPFR_RNDN);
    mpfr_sub_d(printed, printed, w, MPFR_RNDN);
    return (oq_split){w, mpfr_get_d(printed, MPFR_RNDN)};
}

double frequencies_largest(const frequencies *list) {
    double largest = 0;
    for (size_t k = 0; k < list->typed_count; k++)
        largest = fmax(largest, fabs(list->typed[k].value));
    return largest;
}

const formula *frequency_as_typed(const frequencies *list, size_t index) {
    return is_typed(list, index) ? typed_at(list, index)->exact : NULL;
}
