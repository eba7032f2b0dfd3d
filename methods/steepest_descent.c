/* Numerical steepest descent (Huybrechs and Vandewalle, SIAM J. Numer. Anal. 44, 2006).
 *
 * The interval is cut at its singular and stationary points. By Cauchy's theorem, a stretch from a
 * to b gives F(a) - F(b), where F(x) is the integral along the path of steepest descent from x:
 *     F(x) = exp(i w g(x)) * integral over q > 0 of f(z) s(z) z'(q) exp(-q^r) dq.
 * A factor on x itself is q^alpha log^m q times something analytic, and goes into the weight of an
 * n-point Gauss rule. The error is then of order w^(-(2n + 1 + alpha) / r), or with a logarithm
 * w^(-(n + 1 + alpha) / r).
 *
 * It uses no function of the library, only the public header's oq_analytic. */
#include "numerics/descent_contour.h"
#include "numerics/half_line_rule.h"
#include "numerics/sides.h"

enum { SCAN_POINTS = 64, MOST_ROOT_STEPS = 100 };

typedef struct {
    const oq_problem *problem;
    oq_half_line_rule rules[2]; /* the last one for each r, since paths often share it */
    size_t n;
    oq_sum total;
    double mass, radians; /* the sum of the terms' sizes; how far the phase has turned */
    oq_result *result;
} descent;

/* A path never returns to the real axis, so it meets no cut of +-(z - c). */
static double complex other_factors(const oq_path *path) {
    double complex product = 1;
    for (size_t k = 0; k < path->problem->factor_count; k++) {
        const oq_factor *factor = &path->problem->factors[k];
        if (factor->at == path->x)
            continue;
        const double gap = path->x - factor->at;
        const double complex distance = copysign(1, gap) * (gap + path->offset);
        product *= factor->kind == OQ_LOG ? clog(distance) : cpow(distance, factor->alpha);
    }
    return product;
}

/* Node j's weight, with the factors on x. The distance from x is q u, so they are
 * q^alpha u^alpha (log q + log u)^logs, and the binomial theorem parts the logarithms. */
static double complex weight_at(const oq_half_line_rule *rule, size_t j, const oq_path *path) {
    if (rule->logs == 0 && rule->alpha == 0)
        return rule->weight[0][j];
    const double complex log_u = clog(path->side * path->offset / path->q);
    double complex sum = 0;
    double binomial = 1;
    for (size_t m = 0; m <= rule->logs; m++) {
        sum = sum * log_u + binomial * rule->weight[m][j];
        binomial *= (double)(rule->logs - m) / (double)(m + 1);
    }
    return sum * cexp(rule->alpha * log_u);
}

/* Adds side * F(x). Nodes below `height` weigh nothing, and f may not be analytic there. */
static oq_status add_path(descent *self, oq_path path, double height) {
    const oq_singularity own = oq_singularity_at(self->problem, path.x);
    oq_half_line_rule *rule = &self->rules[path.r - 1];
    if (rule->n == 0 || rule->alpha != own.alpha || rule->logs != own.logs) {
        *rule = (oq_half_line_rule){self->n, path.r, own.logs, own.alpha};
        if (!oq_half_line_rule_make(rule))
            return oq_out_of_memory(self->result);
    }
    oq_complex z[OQ_HALF_LINE_MOST_NODES], f[OQ_HALF_LINE_MOST_NODES];
    double complex weight[OQ_HALF_LINE_MOST_NODES];
    size_t count = 0;
    for (; count < rule->n && pow(rule->node[count], (double)path.r) <= height; count++) {
        OQ_TRY(oq_path_follow(&path, rule->node[count], self->result));
        z[count] = (oq_complex){creal(oq_path_point(&path)), cimag(path.offset)};
        weight[count] = weight_at(rule, count, &path) * other_factors(&path) * path.speed;
    }
    const oq_analytic *analytic = self->problem->analytic;
    self->result->evaluations += count;
    if (count > 0 && analytic->f(count, z, 1, f, analytic->data))
        return oq_fail(self->result, OQ_CANCELLED, "a callback cancelled the integration");
    double complex sum = 0;
    for (size_t j = 0; j < count; j++) {
        const double complex term = weight[j] * CMPLX(f[j].re, f[j].im);
        sum += term;
        self->mass += oq_norm1(term);
    }
    if (!isfinite(oq_norm1(sum)))
        return oq_fail_at(self->result, OQ_NOT_FINITE,
                          "f is NaN or infinite on the path from this point", path.x);
    oq_sum_add(&self->total, path.side * sum * oq_rotation(self->problem->w, path.series[0]));
    return OQ_OK;
}

static oq_status add_stretch(descent *self, const oq_path *left, const oq_path *right) {
    /* The weights for a logarithm interpolate, and fall only as the root of Gauss's. */
    const bool has_log = oq_singularity_at(self->problem, left->x).logs +
                             oq_singularity_at(self->problem, right->x).logs >
                         0;
    double height;
    self->radians += fabs(self->problem->w * (right->series[0] - left->series[0]));
    OQ_TRY(oq_close_contour(left, right, has_log ? 0.5 : 1, &height, self->result));
    OQ_TRY(add_path(self, *left, height));
    return add_path(self, *right, height);
}

/* The zero of g', which has the given sign at `low` and not at `high`: Newton's method, or
 * bisection where that leaves the bracket. */
static oq_status find_stationary(descent *self, double low, double high, double sign, double *x) {
    *x = low / 2 + high / 2;
    for (size_t k = 0; k < MOST_ROOT_STEPS; k++) {
        oq_complex g[3];
        OQ_TRY(oq_phase_series(self->problem, 1, &(const oq_complex){*x, 0}, 3, g, self->result));
        *(g[1].re * sign > 0 ? &low : &high) = *x;
        const double newton = g[1].re == 0 ? *x : *x - g[1].re / (2 * g[2].re);
        const double next = newton >= low && newton <= high ? newton : low / 2 + high / 2;
        if (next == *x)
            break;
        *x = next;
    }
    return OQ_OK;
}

/* Adds the stretch from `left` to the stationary point in (low, high], and starts anew there. */
static oq_status pass_stationary(descent *self, oq_path *left, double low, double high) {
    double x;
    oq_path right;
    OQ_TRY(find_stationary(self, low, high, left->slope_sign, &x));
    OQ_TRY(oq_path_begin(&right, self->problem, x, -1, self->result));
    if (right.r != 2 || right.slope_sign != left->slope_sign)
        return oq_fail_at(self->result, OQ_UNSUPPORTED,
                          "g' changes sign near here, but not at one simple stationary point", x);
    OQ_TRY(add_stretch(self, left, &right));
    return oq_path_begin(left, self->problem, x, 1, self->result);
}

/* From one singular point or limit to the next. Stationary points that the scan misses keep the
 * contour from closing. */
static oq_status add_between(descent *self, double from, double to) {
    oq_path left, last;
    OQ_TRY(oq_path_begin(&left, self->problem, from, 1, self->result));
    OQ_TRY(oq_path_begin(&last, self->problem, to, -1, self->result));
    oq_complex x[SCAN_POINTS + 1], g[2 * SCAN_POINTS];
    for (size_t j = 0; j <= SCAN_POINTS; j++)
        x[j] = (oq_complex){j < SCAN_POINTS ? from + (to - from) * (double)j / SCAN_POINTS : to, 0};
    OQ_TRY(oq_phase_series(self->problem, SCAN_POINTS, x, 2, g, self->result));
    for (size_t j = 1; j <= SCAN_POINTS; j++)
        if (left.slope_sign * (j < SCAN_POINTS ? g[2 * j + 1].re : last.slope_sign) <= 0)
            OQ_TRY(pass_stationary(self, &left, x[j - 1].re, x[j].re));
    return add_stretch(self, &left, &last);
}

static oq_status check(const oq_problem *problem, const oq_options *options, oq_result *result) {
    (void)options;
    if (!problem->analytic || !problem->analytic->f || (problem->g && !problem->analytic->g))
        return oq_fail(result, OQ_UNSUPPORTED,
                       "it needs an analytic f and g, which can be evaluated at complex points");
    if (problem->w == 0)
        return oq_fail(result, OQ_UNSUPPORTED,
                       "it needs an oscillation to descend from: w is 0, or a term of the "
                       "integrand turns too little to count as one");
    for (size_t k = 0; k < problem->factor_count; k++) {
        const double x = problem->factors[k].at;
        if (x < problem->from || x > problem->to)
            continue;
        const oq_singularity own = oq_singularity_at(problem, x);
        if (own.alpha <= -1)
            return oq_exponents_diverge(result, x);
        if (own.logs > OQ_HALF_LINE_MOST_LOGS || own.alpha > 20)
            return oq_fail_at(result, OQ_UNSUPPORTED,
                              "it takes at most three logarithms and the power 20 on one point", x);
    }
    return OQ_OK;
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    descent self = {problem, .n = options->n, .result = result};
    for (double from = problem->from; from < problem->to;) {
        const double to = oq_next_cut(problem, from);
        OQ_TRY(add_between(&self, from, to));
        from = to;
    }
    /* Over a few radians, the paths to infinity can dwarf the interval, as for x^30 at w = 3. Over
     * many, such a cancellation is the integral's own. */
    if (self.radians < 50 && self.mass > 1e6 * oq_norm1(oq_sum_value(&self.total)))
        return oq_fail(result, OQ_UNSUPPORTED,
                       "its paths cancel to a millionth of their size: w is too low for it, or the "
                       "integral is 0");
    oq_set_value(result, oq_sum_value(&self.total));
    return OQ_OK;
}

const oq_method oq_steepest_descent = {
    .name = "steepest-descent",
    .summary = "Gauss rules on the paths of steepest descent; analytic f and g only",
    .n_means = "points on each path",
    .min_n = 1,
    .default_n = 16,
    .max_n = OQ_HALF_LINE_MOST_NODES,
    .check = check,
    .integrate = integrate,
};
