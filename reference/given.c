#include "reference/given.h"

#include <stdio.h>
#include <string.h>

#include "formula/names.h"
#include "formula/token.h"
#include "reference/numbers.h"

enum { LONG_DECIMAL = 6 };

static token token_after(const char *text, token before) {
    return token_at(text, before.start + before.length);
}

bool is_bare_digits(const char *text) {
    token next = token_at(text, 0);
    while (next.kind != TOKEN_END &&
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

/* The last digit of a decimal that has at least so many significant ones; or NULL. */
static char *last_place(char *number, size_t length, size_t least) {
    char *end = number + strspn(number, "0123456789.");
    const char *first = number + strspn(number, "0.");
    const size_t significant = (size_t)(end - first) - !!memchr(first, '.', (size_t)(end - first));
    const bool is_whole = strspn(number, "0123456789") == length;
    return is_whole || significant < least ? NULL : end - (end[-1] == '.' ? 2 : 1);
}

/* Widens the ball by how far a change of each last place moves it. */
static bool add_rounding(acb_t value, const char *text, const formula_scope *scope, size_t digits,
                         size_t least, formula_error *error) {
    char moved[FORMULA_MAX_LENGTH + 1];
    snprintf(moved, sizeof moved, "%s", text);
    acb_t other;
    mag_t distance, total;
    acb_init(other);
    mag_init(distance);
    mag_init(total);
    bool ok = true;
    for (token next = token_at(text, 0); ok && next.kind != TOKEN_END;
         next = token_after(text, next)) {
        char *digit =
            next.kind == TOKEN_NUMBER ? last_place(moved + next.start, next.length, least) : NULL;
        if (!digit)
            continue;
        *digit ^= 1; /* 0 and 1, 2 and 3, and so on */
        ok = evaluate(other, moved, scope, digits, error);
        *digit ^= 1;
        acb_sub(other, other, value, bits_for(digits));
        acb_get_mag(distance, other);
        mag_add(total, total, distance);
    }
    arb_add_error_mag(acb_realref(value), total);
    acb_clear(other);
    mag_clear(distance);
    mag_clear(total);
    return ok;
}

bool truth_given(truth *out, const char *text, const formula_scope *scope, size_t digits,
                 short_decimals reading, formula_error *error) {
    use_widest_exponents();
    const size_t least = reading == SHORT_IS_ROUNDED && is_bare_digits(text) ? 0 : LONG_DECIMAL;
    acb_t value;
    acb_init(value);
    truth_init(out);
    out->is_given = true;
    const bool ok =
        evaluate(value, text, scope, digits, error) &&
        add_rounding(value, text, scope, digits, least, error) &&
        (truth_take_ball(out, value, digits) || formula_fail(error, text, 0, "it is too large"));
    acb_clear(value);
    if (!ok)
        truth_clear(out);
    return ok;
}
