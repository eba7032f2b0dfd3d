#include "tests/support/plain_callbacks.h"

#include <float.h>

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    return !formula_evaluate(((const binding *)data)->typed->f, count, x, (double complex *)out);
}

static int call_g(size_t count, const double *x, double *out, void *data) {
    return !formula_evaluate_real(((const binding *)data)->typed->g, count, x, out);
}

static int call_dg(size_t count, const double *x, double *out, void *data) {
    return !formula_evaluate_real(((const binding *)data)->typed->dg, count, x, out);
}

/* Whole numbers, and fractions such as 0.375, have none. */
static double rounding_of(const step *term) {
    const double size = fabs(creal(term->value)), scaled = ldexp(size, 10);
    const bool exact = scaled == floor(scaled) && (size < 0x1p24 || size == floor(size));
    return term->varies || exact ? 0 : DBL_EPSILON * size;
}

static double shift_error_of(const formula *tape) {
    double error = 0;
    for (const step *sum = tape->steps; sum < tape->steps + tape->count; sum++)
        if (sum->varies && (sum->op == OP_ADD || sum->op == OP_SUBTRACT))
            error = fmax(error, rounding_of(&tape->steps[sum->left]) +
                                    rounding_of(&tape->steps[sum->right]));
    return error;
}

void use_plain_callbacks(binding *bound) {
    const bool curved = !formula_is_x(bound->typed->g);
    binding_use_callbacks(bound, call_f, curved ? call_g : NULL, curved ? call_dg : NULL);
    bound->problem.shift_error = shift_error_of(bound->typed->f) + shift_error_of(bound->typed->g);
}
