#include "cli/frequencies.h"

#include <math.h>
#include <mpfr.h>
#include <stdio.h>
#include <string.h>

#include "cli/arguments.h"
#include "io/array.h"

enum { MOST_IN_RANGE = 1000000000 };

static bool add_constant(frequencies *out, const char *text, const formula_scope *scope,
                         failure *why) {
    constant *typed = array_grow(out->typed, out->typed_count, sizeof *typed);
    if (!typed)
        return out_of_memory(why);
    out->typed = typed;
    formula_error error;
    if (!constant_parse_in(&typed[out->typed_count], "w", text, scope, &error))
        return FAIL(why, "%s", error.message);
    out->count = ++out->typed_count;
    return true;
}

/* As strsep, but not inside brackets, nor at the :: of a prefix. */
static char *next_item(char **rest, char separator) {
    char *item = *rest, *c = item;
    for (int depth = 0; c && *c && (*c != separator || depth > 0 || c[1] == ':');
         c += c[0] == ':' && c[1] == ':' ? 2 : 1)
        depth += (*c == '(' || *c == '[') - (*c == ')' || *c == ']');
    *rest = c && *c ? c + 1 : NULL;
    if (*rest)
        *c = '\0';
    return item;
}

static bool parse_range(frequencies *out, const char *first, char *text, const formula_scope *scope,
                        failure *why) {
    const char *last = next_item(&text, ':'), *count = next_item(&text, ':');
    out->is_range = true;
    out->is_linear = text && (strcmp(text, "linear") == 0 || strcmp(text, "lin") == 0);
    if (!count || (text && !out->is_linear && strcmp(text, "log") != 0))
        return FAIL(
            why, "w: write a range as FIRST:LAST:COUNT, as in 1e2:1e6:41, or as 0:10:101:linear");
    if (!add_constant(out, first, scope, why) || !add_constant(out, last, scope, why) ||
        !parse_count("w: a range's COUNT", count, 1, MOST_IN_RANGE, &out->count, why))
        return false;
    const double a = out->typed[0].value, b = out->typed[1].value;
    return out->is_linear || (a > 0 && b > 0) || (a < 0 && b < 0) ||
           FAIL(why, "w: a range is log-spaced, so its ends must be nonzero and of one sign. For "
                     "equal steps, write FIRST:LAST:COUNT:linear");
}

bool frequencies_parse(frequencies *out, const char *text, bool allow_several,
                       const formula_scope *scope, failure *why) {
    *out = (frequencies){0};
    char *copy = strdup(text), *rest = copy;
    if (!copy)
        return out_of_memory(why);
    const char *first = next_item(&rest, ':');
    bool ok = true;
    if (rest)
        ok = allow_several ? parse_range(out, first, rest, scope, why)
                           : FAIL(why, "w: a row of a file has one frequency, not a range");
    else
        for (rest = copy; ok && rest;)
            ok = add_constant(out, next_item(&rest, allow_several ? ',' : ':'), scope, why);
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
    const double first = list->typed[0].value, last = list->typed[1].value;
    if (list->is_linear) {
        const long double steps = (long double)(list->count - 1), taken = (long double)index;
        return (double)((first * (steps - taken) + last * taken) / steps);
    }
    /* In base 10, so that 1e2:1e6:5 gives exact powers of ten. */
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

size_t frequencies_widest(const frequencies *list) {
    size_t widest = 0;
    for (size_t k = 0; k < list->typed_count; k++)
        widest = fabs(list->typed[k].value) > fabs(list->typed[widest].value) ? k : widest;
    return list->is_range ? widest * (list->count - 1) : widest;
}

double frequencies_largest(const frequencies *list) {
    return fabs(frequency_at(list, frequencies_widest(list)));
}

formula *frequency_exact(const frequencies *list, size_t index) {
    if (is_typed(list, index))
        return formula_copy(typed_at(list, index)->exact);
    char text[32];
    formula_error error;
    snprintf(text, sizeof text, "%.17g", frequency_at(list, index));
    return formula_parse(text, &error);
}
