#include "typed/number_list.h"

#include <math.h>
#include <oscquad/typed.h>
#include <stdio.h>
#include <string.h>

#include "io/array.h"
#include "io/text.h"
#include "typed/decimal.h"

enum { MOST_IN_RANGE = 1000000000 };

bool parse_real(const char *label, const char *text, double *out, failure *why) {
    constant parsed;
    formula_error error;
    if (!constant_parse(&parsed, label, text, &error))
        return FAIL(why, "%s", error.message);
    formula_free(parsed.exact);
    *out = parsed.value;
    return true;
}

bool parse_count(const char *label, const char *text, size_t least, size_t most, size_t *out,
                 failure *why) {
    double value;
    if (!parse_real(label, text, &value, why))
        return false;
    if (value != floor(value) || value < (double)least || value > (double)most)
        return FAIL(why, "%s must be a whole number from %zu to %zu, not %.40s", label, least, most,
                    text);
    *out = (size_t)value;
    return true;
}

static bool add_constant(number_list *out, const char *text, const formula_scope *scope,
                         failure *why) {
    constant *typed = array_grow(out->typed, out->typed_count, sizeof *typed);
    if (!typed)
        return out_of_memory(why);
    out->typed = typed;
    formula_error error;
    if (!constant_parse_in(&typed[out->typed_count], out->label, text, scope, &error))
        return FAIL(why, "%s", error.message);
    out->count = ++out->typed_count;
    return true;
}

static bool parse_range(number_list *out, const char *first, char *text, const formula_scope *scope,
                        failure *why) {
    const char *last = text_next_item(&text, ':'), *count = text_next_item(&text, ':');
    out->is_range = true;
    out->is_linear = text && (strcmp(text, "linear") == 0 || strcmp(text, "lin") == 0);
    if (!count || (text && !out->is_linear && strcmp(text, "log") != 0))
        return FAIL(
            why, "%s: write a range as FIRST:LAST:COUNT, as in 1e2:1e6:41, or as 0:10:101:linear",
            out->label);
    char label[64];
    snprintf(label, sizeof label, "%s: a range's COUNT", out->label);
    if (!add_constant(out, first, scope, why) || !add_constant(out, last, scope, why) ||
        !parse_count(label, count, 1, MOST_IN_RANGE, &out->count, why))
        return false;
    const double a = out->typed[0].value, b = out->typed[1].value;
    return out->is_linear || (a > 0 && b > 0) || (a < 0 && b < 0) ||
           FAIL(why,
                "%s: a range is log-spaced, so its ends must be nonzero and of one sign. For "
                "equal steps, write FIRST:LAST:COUNT:linear",
                out->label);
}

bool number_list_parse(number_list *out, const char *label, const char *text, bool allow_several,
                       const formula_scope *scope, failure *why) {
    *out = (number_list){label};
    char *copy = strdup(text), *rest = copy;
    if (!copy)
        return out_of_memory(why);
    const char *first = text_next_item(&rest, ':');
    bool ok = true;
    if (rest)
        ok = allow_several ? parse_range(out, first, rest, scope, why)
                           : FAIL(why, "%s: a row has one value, not a range", label);
    else
        for (rest = copy; ok && rest;)
            ok = add_constant(out, text_next_item(&rest, allow_several ? ',' : ':'), scope, why);
    free(copy);
    return ok;
}

bool number_list_copy(number_list *out, const char *label, size_t count, const double *values,
                      failure *why) {
    *out = (number_list){label, count, .values = calloc(count, sizeof *values)};
    if (!out->values)
        return out_of_memory(why);
    for (size_t k = 0; k < count; k++) {
        if (!isfinite(values[k]))
            return FAIL(why, "%s is NaN or infinite", label);
        out->values[k] = values[k];
    }
    return true;
}

void number_list_clear(number_list *list) {
    free(list->values);
    for (size_t k = 0; k < list->typed_count; k++)
        formula_free(list->typed[k].exact);
    free(list->typed);
    *list = (number_list){0};
}

bool number_is_typed(const number_list *list, size_t index) {
    return !list->values && (!list->is_range || index == 0 || index == list->count - 1);
}

static const constant *typed_at(const number_list *list, size_t index) {
    return &list->typed[list->is_range && index > 0 ? 1 : index];
}

double number_at(const number_list *list, size_t index) {
    if (list->values)
        return list->values[index];
    if (number_is_typed(list, index))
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

oq_split number_split(const number_list *list, size_t index) {
    const double w = number_at(list, index);
    if (number_is_typed(list, index))
        return (oq_split){w, typed_at(list, index)->low};
    return (oq_split){w, list->values ? meant_excess(w) : decimal_excess(w, 17)};
}

size_t number_list_widest(const number_list *list) {
    size_t widest = 0;
    for (size_t k = 0; list->values && k < list->count; k++)
        widest = fabs(list->values[k]) > fabs(list->values[widest]) ? k : widest;
    for (size_t k = 0; k < list->typed_count; k++)
        widest = fabs(list->typed[k].value) > fabs(list->typed[widest].value) ? k : widest;
    return list->is_range ? widest * (list->count - 1) : widest;
}

formula *number_exact(const number_list *list, size_t index) {
    if (number_is_typed(list, index))
        return formula_copy(typed_at(list, index)->exact);
    char text[OQ_NUMBER_SIZE];
    formula_error error;
    if (list->values)
        oq_number_text(list->values[index], text);
    else
        snprintf(text, sizeof text, "%.17g", number_at(list, index));
    return formula_parse(text, &error);
}

/* 14 digits of the larger end leave out what the steps have rounded, so that 0.3 is 0.3, and 0 is
 * 0. */
const char *number_text(const number_list *list, size_t index, char spare[NUMBER_TEXT_SIZE]) {
    if (number_is_typed(list, index))
        return formula_text(typed_at(list, index)->exact);
    const double unit = pow(10, floor(log10(fabs(number_at(list, number_list_widest(list))))) - 13),
                 value = number_at(list, index);
    snprintf(spare, NUMBER_TEXT_SIZE, "%.15g",
             list->is_linear && isnormal(unit) ? round(value / unit) * unit + 0.0 : value);
    return spare;
}
