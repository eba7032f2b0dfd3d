#include "numerics/verdict.h"

static oq_status blame_largest_error(const oq_diagnosis *why, oq_result *result) {
    const oq_error_causes *error = &why->error;
    const double size = hypot(result->value.re, result->value.im);
    if (result->estimate < 1e4 * DBL_MIN) /* the underflows of so many samples */
        return oq_blame(result, OQ_CAUSE_UNDERFLOW, NAN);
    /* Unless the phase has lost half of its digits, or only the caller's bound is so wide. */
    if (size <= result->estimate && result->estimate < INFINITY &&
        (result->estimate < why->mass / 16 || why->mass == 0) &&
        error->phase <= 1e8 * error->roundoff &&
        size <=
            16 * (error->truncation + error->roundoff + error->input + error->phase + error->tails))
        return oq_blame(result, OQ_CAUSE_ZERO, NAN);
    if (error->tails > result->estimate / 2)
        return oq_blame(result, OQ_CAUSE_TAIL, NAN);
    if (error->declared >= result->estimate / 2)
        return oq_blame(result, OQ_CAUSE_DECLARED, NAN);
    if (error->phase > oq_max(error->roundoff, error->input))
        return why->has_exact_inputs
                   ? oq_fail_by(result, OQ_ROUNDING, OQ_CAUSE_TOLERANCE,
                                "the phase w g cannot be held accurately enough", NAN)
                   : oq_blame(result, OQ_CAUSE_PHASE, NAN);
    if (error->input > error->roundoff && !why->has_exact_inputs)
        return oq_blame(result, OQ_CAUSE_INPUTS, NAN);
    if (error->roundoff > 1000 * DBL_EPSILON * why->mass && !why->has_exact_inputs)
        return oq_blame(result, OQ_CAUSE_NOISE, NAN);
    const bool is_at_rounding = result->estimate < 256 * DBL_EPSILON * size || why->mass < 8 * size;
    return oq_blame(result, is_at_rounding ? OQ_CAUSE_TOLERANCE : OQ_CAUSE_CANCELLATION, NAN);
}

static bool is_due_to_obstacle(const oq_diagnosis *why, double allowed) {
    const oq_error_causes *error = &why->error;
    if (why->obstacle == OQ_CAUSE_BUDGET && oq_irreducible_error(error) - error->tails < allowed)
        return true;
    return why->obstacle != OQ_CAUSE_NONE &&
           (why->voids_estimate || error->truncation > oq_irreducible_error(error));
}

oq_status oq_give_verdict(const oq_options *options, const oq_diagnosis *why, oq_result *result) {
    if (!oq_has_value(result))
        return result->status;
    if (!isfinite(result->value.re) || !isfinite(result->value.im))
        return oq_withdraw_unless_valued(
            result, oq_fail(result, OQ_NOT_FINITE, "the computation overflowed a double"));
    if (why && why->voids_estimate)
        result->estimate = INFINITY;
    const double allowed = oq_allowed_error(options, result);
    if (result->estimate <= allowed)
        return oq_accept(result);
    if (why)
        return is_due_to_obstacle(why, allowed) ? oq_blame(result, why->obstacle, why->where)
                                                : blame_largest_error(why, result);
    if (result->status != OQ_OK)
        return result->status;
    return hypot(result->value.re, result->value.im) <= result->estimate
               ? oq_blame(result, OQ_CAUSE_ZERO, NAN)
               : oq_fail_by(result, OQ_ROUNDING, OQ_CAUSE_CANCELLATION,
                            "the integral is far smaller than its terms, whose errors remain", NAN);
}

void oq_add_result(oq_result *sum, const oq_result *addend) {
    if (oq_has_value(sum) && addend->status != OQ_OK &&
        (sum->status == OQ_OK || !oq_has_value(addend) || addend->estimate > sum->estimate))
        oq_fail_like(sum, addend);
    const bool rounds = sum->value.re != 0 || sum->value.im != 0;
    sum->value = (oq_complex){sum->value.re + addend->value.re, sum->value.im + addend->value.im};
    sum->estimate += addend->estimate +
                     (rounds ? DBL_EPSILON / 2 * (fabs(sum->value.re) + fabs(sum->value.im)) : 0);
    sum->evaluations += addend->evaluations;
}

static oq_result times(double complex coefficient, oq_result result) {
    oq_set_value(&result, oq_product(coefficient, CMPLX(result.value.re, result.value.im)));
    result.estimate *= oq_modulus(coefficient);
    return result;
}

void oq_apply_coefficients(oq_result *result, double complex a, double complex b,
                           const oq_result *mirror) {
    if (mirror) {
        const oq_result other = times(b, *mirror);
        *result = times(a, *result);
        oq_add_result(result, &other);
        return;
    }
    const double complex value = CMPLX(result->value.re, result->value.im);
    oq_set_value(result, oq_product(a, value) + oq_product(b, conj(value)));
    result->estimate *= oq_modulus(a) + oq_modulus(b);
}
