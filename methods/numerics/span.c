#include "numerics/span.h"

oq_span oq_subspan(const oq_span *whole, oq_split low, oq_split high) {
    const double width = oq_split_minus(high, low);
    if (whole->singularity.marked && oq_split_equal(whole->anchor, high))
        return (oq_span){high, low, -width, whole->singularity, whole->power};
    if (oq_split_equal(whole->anchor, low))
        return (oq_span){low, high, width, whole->singularity, whole->power};
    return (oq_span){.anchor = low, .end = high, .length = width, .power = 1};
}

/* A pole is never a weight. */
static bool is_other_factor(const oq_problem *problem, size_t k, const oq_span *span) {
    return problem->factors[k].kind == OQ_POLE ||
           (oq_is_active(&problem->factors[k]) &&
            !oq_split_equal(oq_factor_point(problem, k), span->anchor));
}

bool oq_span_has_other_factors(const oq_problem *problem, const oq_span *span) {
    for (size_t k = 0; k < problem->factor_count; k++)
        if (is_other_factor(problem, k, span))
            return true;
    return false;
}

long double oq_span_other_factors(const oq_problem *problem, const oq_span *span, double offset) {
    long double product = 1;
    for (size_t k = 0; k < problem->factor_count; k++)
        if (is_other_factor(problem, k, span))
            product *= oq_factor_value(&problem->factors[k], span->anchor.high,
                                       offset + (span->anchor.low - oq_factor_low(problem, k).at));
    return product;
}

bool oq_span_list_factors(const oq_problem *problem, const oq_span *span, size_t count,
                          const double *tau, double *out) {
    double offset[OQ_MOST_SPAN_POINTS];
    int is_outside = false;
    for (size_t j = 0; j < count; j++)
        out[j] = 1;
    for (size_t k = 0; k < problem->factor_count; k++) {
        if (!is_other_factor(problem, k, span))
            continue;
        const double shift = span->anchor.low - oq_factor_low(problem, k).at;
        for (size_t j = 0; j < count; j++)
            offset[j] = span->length * tau[j] + shift;
        oq_multiply_by_factor(&problem->factors[k], span->anchor.high, count, offset, out);
        for (size_t j = 0; j < count; j++)
            is_outside |= abs(oq_octave_of(out[j])) > 300;
    }
    return !is_outside;
}
