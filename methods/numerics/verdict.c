#include "numerics/verdict.h"

static oq_status explain_obstacle(oq_shortfall shortfall, oq_result *result) {
    switch (shortfall.obstacle) {
    case OQ_DIVERGES:
        return oq_fail_at(
            result, OQ_DIVERGENT,
            "the integral seems to diverge; if it does not, declare the singularity as a factor",
            shortfall.where);
    case OQ_TOO_NARROW:
        return oq_fail_at(
            result, OQ_ROUNDING,
            "doubles cannot resolve f or g here; if it is singular, declare that as a factor",
            shortfall.where);
    case OQ_NOISY:
        return oq_fail_at(result, OQ_ROUNDING,
                          "f or g is noisy: write it so that it does not cancel, or raise rtol",
                          shortfall.where);
    default:
        return oq_fail(result, OQ_BUDGET, "the evaluations ran out: raise max_evaluations or rtol");
    }
}

static const char *explain_rounding(const oq_error_parts *parts, bool precise,
                                    const oq_result *result) {
    const double size = hypot(result->value.re, result->value.im);
    const double own = parts->truncation + parts->roundoff + parts->input + parts->phase;
    if (result->estimate < 1e4 * DBL_MIN)
        return "the integral is too small for a double: multiply f by a constant, or give atol";
    /* Unless it is the phase that has lost most of its digits. */
    if (size <= result->estimate && result->estimate < INFINITY &&
        parts->phase <= 1e8 * parts->roundoff)
        return "the integral is 0 to within the estimate: give atol";
    if (parts->declared > own)
        return "the parts of f and g that were left out as negligible are not: raise rtol";
    if (parts->phase > oq_max(parts->roundoff, parts->input))
        return precise ? "the phase w g cannot be held accurately enough: raise rtol"
                       : "doubles round the phase w g: give it in oq_precise, or raise rtol";
    if (parts->input > parts->roundoff)
        return "doubles round x, the limits or the factors: shift x towards 0, or raise rtol";
    if (result->estimate < 256 * DBL_EPSILON * size)
        return "the tolerance is at the level of rounding in doubles: raise rtol";
    return "the integral is far smaller than its integrand, whose rounding remains: raise rtol, or "
           "give atol";
}

oq_status oq_explain_miss(oq_shortfall shortfall, const oq_error_parts *parts, bool precise,
                          oq_result *result) {
    if (shortfall.obstacle != OQ_NO_OBSTACLE &&
        (shortfall.unbounded || parts->truncation > oq_irreducible_error(parts)))
        return explain_obstacle(shortfall, result);
    return oq_fail(result, OQ_ROUNDING, explain_rounding(parts, precise, result));
}
