#include "auto/closures/tail.h"

static const double deepest_double = 0x1p1000;

oq_split oq_tail_point(const oq_tail *tail, double depth) {
    return isinf(tail->end.high) ? (oq_split){tail->direction * depth, 0}
                                 : oq_point_near(tail->end, -tail->direction / depth);
}

double oq_tail_depth(const oq_tail *tail, oq_split x) {
    if (isinf(x.high) || oq_split_equal(x, tail->end))
        return 0;
    if (isinf(tail->end.high))
        return oq_max(0, tail->direction * x.high * (x.low == 0 ? 1 : 1 + 2 * DBL_EPSILON));
    return 1 / fabs(oq_split_minus(tail->end, x));
}

static double start_of(const oq_tail *tail, oq_split other_end) {
    const oq_problem *problem = tail->problem;
    double start = isinf(tail->end.high) ? oq_max(OQ_UNBOUNDED_UNIT, oq_tail_depth(tail, other_end))
                   : isinf(other_end.high) ? 1
                                           : 3 * oq_tail_depth(tail, other_end);
    for (size_t k = 0; k < problem->factor_count; k++)
        start = oq_max(start, 3 * oq_tail_depth(tail, oq_factor_point(problem, k)));
    const oq_precise *precise = problem->precise;
    if (precise && precise->cut_count > 0)
        start = oq_max(
            start,
            oq_tail_depth(tail, precise->cuts[tail->direction > 0 ? precise->cut_count - 1 : 0]));
    return start;
}

/* A point keeps 12 bits of its distance from a finite end. */
static double deepest_of(const oq_tail *tail) {
    if (isinf(tail->end.high))
        return deepest_double;
    return oq_min(deepest_double, 0x1p40 / oq_rounded_part(tail->problem, tail->end));
}

/* A g that is not finite at the end may be a 0 / 0, or a logarithm, which the core can follow. The
 * noise of a 0 / 0 grows too, but from next to nothing. Over equal steps of log r, a logarithm
 * rises equally, and x^(-1/32) by 1.24 times as much on the second. */
static oq_status grows_like_a_power(const oq_tail *tail, bool *grows) {
    const double stride = oq_min(0x1p10, cbrt(tail->deepest / tail->start));
    oq_split x[3], g[3];
    for (size_t j = 0; j < 3; j++)
        x[j] = oq_tail_point(tail, tail->start * pow(stride, (double)j + 1));
    OQ_TRY(oq_call_g(tail->problem, 3, x, g, tail->integrand->result));
    const double first = fabs(g[1].high - g[0].high), second = fabs(g[2].high - g[1].high);
    *grows = isinf(g[2].high) || (second > 1.2 * first && first > fabs(g[0].high) / 64);
    return OQ_OK;
}

static oq_status make_tail(oq_tail *out, oq_integrand *integrand, const oq_range *range,
                           size_t side, bool is_sure) {
    const oq_problem *problem = integrand->problem;
    *out =
        (oq_tail){integrand, problem, range->ends[side], side ? 1 : -1, .beyond.error = INFINITY};
    out->start = start_of(out, range->ends[!side]);
    out->deepest = deepest_of(out);
    if (!is_sure && out->deepest > 0x1p12 * out->start) /* room for three samples */
        OQ_TRY(grows_like_a_power(out, &is_sure));
    out->integrand = is_sure ? integrand : NULL;
    return OQ_OK;
}

static bool is_known_tail(const oq_problem *problem, oq_split end, size_t side) {
    const oq_precise *precise = problem->precise;
    return isinf(end.high) ||
           (precise && (side ? precise->to_is_tail : precise->from_is_tail) &&
            oq_split_equal(end, side ? oq_upper_limit(problem) : oq_lower_limit(problem)));
}

oq_status oq_find_tails(oq_tail tails[2], oq_integrand *integrand, const oq_range *range) {
    const oq_problem *problem = integrand->problem;
    const oq_split *ends = range->ends;
    tails[0].integrand = tails[1].integrand = NULL;
    if (!oq_split_less(ends[0], ends[1]))
        return OQ_OK;
    const bool is_known[] = {is_known_tail(problem, ends[0], 0),
                             is_known_tail(problem, ends[1], 1)};
    /* A precise g takes the points of one cell at a time. */
    const size_t batch = oq_has_plain_callbacks(problem) && !is_known[0] && !is_known[1] ? 2 : 1;
    oq_split g[2] = {ends[0], ends[1]};
    for (size_t side = 0; problem->g && side < 2; side += batch)
        if (!is_known[side])
            OQ_TRY(oq_call_g(problem, batch, &ends[side], &g[side], integrand->result));
    for (size_t side = 0; side < 2; side++)
        if (is_known[side] || !isfinite(g[side].high))
            OQ_TRY(make_tail(&tails[side], integrand, range, side, is_known[side]));
    return OQ_OK;
}

/* By a difference over an eighth of the depth, which is as smooth in r as g is. */
static oq_status probe_phase(const oq_tail *tail, size_t count, const double *depth,
                             const oq_split *x, oq_probe *out) {
    oq_split further[OQ_BATCH], g[OQ_BATCH], further_g[OQ_BATCH];
    for (size_t j = 0; j < count; j++)
        further[j] = oq_tail_point(tail, 1.125 * depth[j]);
    OQ_TRY(oq_call_g(tail->problem, count, x, g, tail->integrand->result));
    OQ_TRY(oq_call_g(tail->problem, count, further, further_g, tail->integrand->result));
    for (size_t j = 0; j < count; j++) {
        /* The chord of an exponential is far steeper than it is at the probe. */
        const double ratio = further_g[j].high / g[j].high;
        out[j].rise = isinf(further_g[j].high)         ? further_g[j].high
                      : ratio > 16 && ratio < INFINITY ? 8 * g[j].high * log(ratio)
                                                       : 8 * oq_split_minus(further_g[j], g[j]);
    }
    return OQ_OK;
}

/* Most probes are of this kind, and the general one takes three times as long. */
static oq_status probe_plainly(const oq_tail *tail, size_t count, const double *depth,
                               oq_probe *out) {
    double x[OQ_MOST_PROBES];
    double complex f[OQ_MOST_PROBES];
    x[0] = 0;
    for (size_t j = 0; j < count; j++)
        x[j] = tail->direction * depth[j];
    OQ_TRY(oq_sample_integrand(tail->integrand, &(oq_point_list){count, x}, f));
    for (size_t j = 0; j < count; j++)
        out[j] = (oq_probe){f[j] * depth[j], x[j]};
    return OQ_OK;
}

oq_status oq_probe_tail(const oq_tail *tail, size_t count, const double *depth, oq_probe *out) {
    const oq_problem *problem = tail->problem;
    const bool infinite = isinf(tail->end.high);
    if (infinite && !problem->g && problem->factor_count == 0 && oq_has_plain_callbacks(problem))
        return probe_plainly(tail, count, depth, out);
    oq_split x[OQ_MOST_PROBES];
    double rounded[OQ_MOST_PROBES];
    double complex f[OQ_MOST_PROBES];
    rounded[0] = 0;
    for (size_t j = 0; j < count; j++)
        rounded[j] = (x[j] = oq_tail_point(tail, depth[j])).high;
    const bool is_precise = problem->precise && problem->precise->f;
    OQ_TRY(oq_sample_integrand(tail->integrand,
                               &(oq_point_list){count, is_precise ? NULL : rounded, x}, f));
    for (size_t j = 0; j < count; j++) {
        const double offset = infinite ? x[j].high : oq_split_minus(x[j], tail->end);
        out[j] = (oq_probe){f[j] * fabs(offset), offset};
        if (problem->factor_count > 0 && f[j] != 0)
            out[j].mass = oq_times_wide(
                f[j], fabs(offset) *
                          oq_wide_factors_but(problem, NAN, infinite ? 0 : tail->end.high, offset));
    }
    for (size_t done = 0; problem->g && done < count; done += OQ_BATCH)
        OQ_TRY(probe_phase(tail, count - done < OQ_BATCH ? count - done : OQ_BATCH, depth + done,
                           x + done, out + done));
    return OQ_OK;
}
