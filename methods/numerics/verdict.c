#include "numerics/verdict.h"

#include "numerics/sample.h"

static const char noisy_message[] =
    "f or g is noisy: write it so that it does not cancel, or raise rtol";

static oq_status name_obstacle(const oq_diagnosis *why, oq_result *result) {
    static const struct {
        oq_status status;
        const char *message;
    } names[] = {
        [OQ_DIVERGES] = {OQ_DIVERGENT, "the integral seems to diverge; if it does not, declare the "
                                       "singularity as a factor"},
        [OQ_FALLS_SLOWLY] = {OQ_UNRESOLVED,
                             "the samples cannot show whether the integral exists here: declare "
                             "the singularity as a factor, or write f so that it does not cancel"},
        [OQ_FALSE_ZERO] = {OQ_ROUNDING,
                           "f underflows or cancels beside this singularity: declare that "
                           "as a factor, or change the variable"},
        [OQ_TOO_NARROW] = {OQ_ROUNDING, "doubles cannot resolve f or g here; if it is singular, "
                                        "declare that as a factor"},
        [OQ_NOISY] = {OQ_ROUNDING, noisy_message},
        [OQ_ROUGH_AT_POLE] = {OQ_ROUNDING, "f or g is not smooth at this pole: raise rtol"},
        [OQ_FOUND_NOTHING] = {OQ_ROUNDING, "f was 0 at every sample of an infinite interval: mark "
                                           "where its mass lies, or give atol"},
    };
    if (why->obstacle == OQ_OUT_OF_BUDGET)
        return oq_out_of_budget(result);
    return oq_fail_at(result, names[why->obstacle].status, names[why->obstacle].message,
                      why->where);
}

#define GIVE_ATOL "give atol, or for many w peak_rtol"

static const char zero_message[] = "the integral is 0 to within the estimate: " GIVE_ATOL;

static const char *name_largest_cause(const oq_diagnosis *why, const oq_result *result) {
    const oq_error_causes *error = &why->error;
    const double size = hypot(result->value.re, result->value.im);
    if (result->estimate < 1e4 * DBL_MIN) /* the underflows of so many samples */
        return "the integral is too small for a double: multiply f by a constant, or " GIVE_ATOL;
    /* Unless the phase has lost half of its digits, or only the caller's bound is so wide. */
    if (size <= result->estimate && result->estimate < INFINITY &&
        (result->estimate < why->mass / 16 || why->mass == 0) &&
        error->phase <= 1e8 * error->roundoff &&
        size <=
            16 * (error->truncation + error->roundoff + error->input + error->phase + error->tails))
        return zero_message;
    if (error->tails > result->estimate / 2)
        return "the tail falls too slowly, or f is noisy or overflows there: raise rtol";
    if (error->declared >= result->estimate / 2)
        return "the parts of f and g that were left out as negligible are not: raise rtol";
    if (error->phase > oq_max(error->roundoff, error->input))
        return why->has_exact_inputs
                   ? "the phase w g cannot be held accurately enough: raise rtol"
                   : "doubles round the phase w g: give it in oq_precise, or raise rtol";
    if (error->input > error->roundoff && !why->has_exact_inputs)
        return "doubles round x, the limits or the factors: shift x towards 0, or raise rtol";
    if (error->roundoff > 1000 * DBL_EPSILON * why->mass && !why->has_exact_inputs)
        return noisy_message;
    if (result->estimate < 256 * DBL_EPSILON * size || why->mass < 8 * size)
        return "the tolerance is at the level of rounding in doubles: raise rtol";
    return "the integral is far smaller than its integrand, whose rounding remains: raise rtol, "
           "or " GIVE_ATOL;
}

static bool is_due_to_obstacle(const oq_diagnosis *why, double allowed) {
    const oq_error_causes *error = &why->error;
    if (why->obstacle == OQ_OUT_OF_BUDGET && oq_irreducible_error(error) - error->tails < allowed)
        return true;
    return why->obstacle != OQ_NO_OBSTACLE &&
           (why->voids_estimate || error->truncation > oq_irreducible_error(error));
}

oq_status oq_judge(const oq_options *options, const oq_diagnosis *why, oq_result *result) {
    if (!oq_has_value(result))
        return result->status;
    if (!isfinite(result->value.re) || !isfinite(result->value.im))
        return oq_withdraw_unless_valued(
            result, oq_fail(result, OQ_NOT_FINITE, "the computation overflowed a double"));
    if (why && why->voids_estimate)
        result->estimate = INFINITY;
    const double allowed = oq_allowed_error(options, result);
    if (result->estimate <= allowed)
        return oq_fail(result, OQ_OK, "ok");
    if (why)
        return is_due_to_obstacle(why, allowed)
                   ? name_obstacle(why, result)
                   : oq_fail(result, OQ_ROUNDING, name_largest_cause(why, result));
    if (result->status != OQ_OK)
        return result->status;
    return oq_fail(result, OQ_ROUNDING,
                   hypot(result->value.re, result->value.im) <= result->estimate
                       ? zero_message
                       : "the integral is far smaller than its terms, whose errors remain: raise "
                         "rtol, or " GIVE_ATOL);
}

double oq_peak_of(size_t count, const oq_result *results) {
    double peak = 0;
    for (const oq_result *result = results; result < results + count; result++) {
        const double least = oq_size_of(result) - result->estimate;
        peak = oq_has_value(result) && least > peak && least < INFINITY ? least : peak;
    }
    return peak;
}

void oq_add_result(oq_result *sum, const oq_result *addend) {
    if (oq_has_value(sum) && addend->status != OQ_OK &&
        (sum->status == OQ_OK || !oq_has_value(addend) || addend->estimate > sum->estimate))
        oq_fail_at(sum, addend->status, addend->message, addend->where);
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
