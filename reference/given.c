#include "reference/given.h"

#include <float.h>
#include <stdio.h>
#include <string.h>

#include "formula/names.h"
#include "formula/token.h"
#include "reference/numbers.h"

enum { LONG_DECIMAL = 6, MOST_OF_DOUBLE = 19 };

bool is_bare_digits(const char *text) {
    token next = token_at(text, 0);
    while (next.kind != TOKEN_END && next.kind != TOKEN_DIVIDE &&
           (next.kind != TOKEN_NAME || word_is((word){text + next.start, next.length}, "i j")))
        next = token_after(text, next);
    return next.kind == TOKEN_END;
}

static bool evaluate(acb_t out, const char *text, const formula_scope *scope, size_t digits,
                     formula_error *error) {
    formula *parsed = formula_parse_in(text, scope, error);
    const bool is_constant = parsed && formula_require_constant(parsed, error);
    const bool ok = is_constant && formula_ball_constant(parsed, bits_for(digits), out);
    if (is_constant && !ok)
        formula_fail(error, text, 0, "it has no finite value");
    if (ok && acb_contains_zero(out))
        acb_zero(out);
    formula_free(parsed);
    return ok;
}

/* The last digit of a decimal; or NULL for a whole number, or 0. */
static char *last_place(char *number, size_t length, size_t *figures) {
    char *end = number + strspn(number, "0123456789.");
    const char *first = number + strspn(number, "0.");
    const size_t width = (size_t)(end - first);
    *figures = width - (memchr(first, '.', width) ? 1 : 0);
    const bool is_exact = strspn(number, "0123456789") == length || *figures == 0;
    return is_exact ? NULL : end - (end[-1] == '.' ? 2 : 1);
}

/* Widens the ball by how far a change of each last place moves it. Beside a long decimal, a short
 * one has only dropped its zeros. */
static bool add_rounding(acb_t value, const char *text, const formula_scope *scope, size_t digits,
                         bool short_is_rounded, formula_error *error) {
    char moved[FORMULA_MAX_LENGTH + 1];
    snprintf(moved, sizeof moved, "%s", text);
    log2_size of_short = -INFINITY, of_long = -INFINITY;
    acb_t other;
    acb_init(other);
    size_t most_figures = 0;
    bool ok = true;
    for (token next = token_at(text, 0); ok && next.kind != TOKEN_END;
         next = token_after(text, next)) {
        size_t figures = 0;
        char *digit = next.kind == TOKEN_NUMBER
                          ? last_place(moved + next.start, next.length, &figures)
                          : NULL;
        const bool is_long = figures >= LONG_DECIMAL;
        if (!digit || !(is_long || short_is_rounded))
            continue;
        most_figures = FLINT_MAX(most_figures, figures);
        *digit ^= 1; /* 0 and 1, 2 and 3, and so on */
        ok = evaluate(other, moved, scope, digits, error);
        *digit ^= 1;
        acb_sub(other, other, value, bits_for(digits));
        log2_size *total = is_long ? &of_long : &of_short;
        *total = log2_sum(*total, ball_upper(other));
    }
    acb_clear(other);
    if (of_long > -INFINITY)
        of_short = fmin(of_short, of_long + BITS_PER_DIGIT);
    /* A double that is printed in full has figures that mean nothing. */
    if (most_figures >= DBL_DIG && most_figures <= MOST_OF_DOUBLE)
        of_long = fmax(of_long, ball_upper(value) + log2(4 * DBL_EPSILON));
    ball_add_error(value, log2_sum(of_long, of_short), true);
    return ok;
}

bool truth_given(truth *out, const char *text, const formula_scope *scope, size_t digits,
                 short_decimals reading, formula_error *error) {
    use_widest_exponents();
    const bool short_is_rounded = reading == SHORT_IS_ROUNDED && is_bare_digits(text);
    acb_t value;
    acb_init(value);
    truth_init(out);
    out->is_given = true;
    const bool ok =
        evaluate(value, text, scope, digits, error) &&
        add_rounding(value, text, scope, digits, short_is_rounded, error) &&
        (truth_take_ball(out, value, digits) || formula_fail(error, text, 0, "it is too large"));
    out->is_zero = acb_is_zero(value);
    acb_clear(value);
    if (!ok)
        truth_clear(out);
    return ok;
}
