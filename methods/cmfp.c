/* Ma and Xu's composite moment-free Filon rule with polynomial order. With a side scaled to
 * [0, 1], graded Gauss panels cover [0, lambda], where nothing oscillates, and geometric Filon
 * panels cover [lambda, 1]. */
#include "numerics/chebyshev.h"
#include "numerics/panel_rules.h"
#include "numerics/phase.h"
#include "numerics/point_sum.h"
#include "numerics/sample.h"

enum { MAX_PANELS = 1U << 20U, MAX_ORDER = 8, MAX_SUBPANELS = 4096, DEFAULT_M = 4 };

/* One side, with every parameter settled. */
typedef struct {
    const oq_problem *problem;
    oq_side side;
    size_t n;
    oq_cmfp_options options;
    double lambda;
    double g_anchor;
} layout;

/* Near a stationary point of order r, doubling the distance multiplies g' by 2^r. */
static oq_status measure_order(const oq_problem *problem, const oq_side *side, size_t *order,
                               oq_result *result) {
    const double step = (side->end - side->anchor) / 64;
    const double x[2] = {side->anchor + step, side->anchor + 2 * step};
    double slope[2];
    OQ_TRY(oq_sample_slope(problem, side, 2, x, slope, result));
    const double exponent = round(log2(slope[1] / slope[0]));
    if (!(exponent >= 1 && exponent <= MAX_ORDER))
        return oq_fail_at(result, OQ_UNSUPPORTED, "the stationary point's order is not 1 to 8",
                          side->anchor);
    *order = (size_t)exponent;
    return OQ_OK;
}

/* sigma = max |g^(r+1)| / (r+1)! */
static oq_status measure_sigma(layout *rule, oq_result *result) {
    oq_phase_series phase = {.degree = 1, .c = {0, (rule->side.end - rule->side.anchor) / 2}};
    if (rule->problem->g)
        OQ_TRY(oq_phase_fit(rule->problem, &rule->side, &phase, result));
    for (size_t k = 1; k <= rule->options.stationary_order + 1; k++) {
        double derivative[OQ_SURVEY_DEGREE + 1];
        oq_chebyshev_derivative(phase.degree, phase.c, derivative);
        for (size_t j = 0; j <= phase.degree; j++)
            phase.c[j] = derivative[j] / (double)k;
    }
    for (size_t j = 0; j <= OQ_SURVEY_DEGREE; j++) {
        const double size = oq_chebyshev_value(phase.degree, phase.c, (double)j / OQ_SURVEY_DEGREE);
        rule->options.sigma = oq_max(rule->options.sigma, fabs(size));
    }
    return OQ_OK;
}

static oq_status settle_parameters(layout *rule, oq_result *result) {
    oq_cmfp_options *options = &rule->options;
    options->s = options->s ? options->s : rule->n;
    options->m1 = options->m1 ? options->m1 : DEFAULT_M;
    options->m2 = options->m2 ? options->m2 : DEFAULT_M;
    if (options->singularity_index == 0)
        options->singularity_index = oq_min(rule->side.singularity.alpha, 1);

    double stationary;
    OQ_TRY(oq_find_stationary(rule->problem, &rule->side, &stationary, result));
    if (options->stationary_order == 0 && !isnan(stationary))
        OQ_TRY(measure_order(rule->problem, &rule->side, &options->stationary_order, result));
    if (options->sigma == 0)
        OQ_TRY(measure_sigma(rule, result));

    /* Below w_r = 1 nothing oscillates, and the Gauss panels take the whole side. */
    const double w_r = oq_max(fabs(rule->problem->w) * oq_max(options->sigma, 1), 1);
    rule->lambda = pow(w_r, -1 / (double)(options->stationary_order + 1));
    return oq_sample_g(rule->problem, 1, &rule->side.anchor, &rule->g_anchor, result);
}

/* Panels between lambda (j/s)^p, p = (2 m1 + 1) / (1 + mu). The one on a singularity is left out.
 */
static void add_gauss_panels(const layout *rule, oq_point_sum *sum) {
    const oq_cmfp_options *options = &rule->options;
    double node[OQ_GAUSS_MAX], weight[OQ_GAUSS_MAX];
    oq_gauss_legendre(options->m1, node, weight);
    const double p = (double)(2 * options->m1 + 1) / (1 + options->singularity_index);
    const double reach = rule->lambda * (rule->side.end - rule->side.anchor);
    double a = 0;
    for (size_t j = 1; j <= options->s; j++) {
        const double b = reach * pow((double)j / (double)options->s, p);
        if (fabs(a) >= DBL_MIN || !oq_is_singular(rule->side.singularity))
            for (size_t k = 0; k < options->m1; k++)
                oq_point_sum_add(sum, rule->side.anchor, a + (b - a) * node[k],
                                 fabs(b - a) * weight[k]);
        a = b;
    }
}

/* The integrand at the m2 + 1 equally spaced points of a Filon panel. */
typedef struct {
    double g[OQ_FILON_MAX_DEGREE + 1], slope[OQ_FILON_MAX_DEGREE + 1];
    double complex value[OQ_FILON_MAX_DEGREE + 1]; /* f s / g' */
} filon_samples;

/* Samples points first..m2 of the panel between the offsets a and b. */
static oq_status sample_panel(const layout *rule, double a, double b, size_t first,
                              filon_samples *samples, oq_result *result) {
    const oq_problem *problem = rule->problem;
    const size_t m = rule->options.m2, count = m + 1 - first;
    double offset[OQ_FILON_MAX_DEGREE + 1], x[OQ_FILON_MAX_DEGREE + 1];
    for (size_t j = first; j <= m; j++) {
        offset[j] = j == m ? b : a + (b - a) * (double)j / (double)m;
        x[j] = oq_side_point(&rule->side, offset[j]);
    }
    OQ_TRY(oq_sample_f(problem, count, x + first, samples->value + first, result));
    OQ_TRY(oq_sample_g(problem, count, x + first, samples->g + first, result));
    OQ_TRY(oq_sample_slope(problem, &rule->side, count, x + first, samples->slope + first, result));
    for (size_t j = first; j <= m; j++)
        samples->value[j] *=
            oq_factors_but(problem, NAN, rule->side.anchor, offset[j]) / samples->slope[j];
    return OQ_OK;
}

/* In u = g(x) the phase is linear: interpolate f s / g' in u, and integrate exactly. */
static oq_status add_filon_panel(const layout *rule, const filon_samples *samples, oq_sum *total,
                                 oq_result *result) {
    const size_t m = rule->options.m2;
    const double half = (samples->g[m] - samples->g[0]) / 2, w = rule->problem->w;
    double t[OQ_FILON_MAX_DEGREE + 1];
    for (size_t j = 0; j <= m; j++) {
        t[j] = (samples->g[j] - samples->g[0]) / half - 1;
        if (j > 0 && !(t[j] > t[j - 1]))
            return oq_fail(result, OQ_UNSUPPORTED,
                           "its panels are too narrow for g to differ on them in doubles");
    }
    const double signed_half = rule->side.end > rule->side.anchor ? half : -half;
    oq_sum_add(total, signed_half * oq_filon(m, t, samples->value, w * half) *
                          oq_rotation(w, samples->g[0]) * oq_cis(w * half));
    return OQ_OK;
}

/* N_j = ceil(q^(m / (m - 1))), q = max(|g'(a)|, |g'(b)|) |a| / |g(a) - g(anchor)|. For linear g,
 * q is 1 up to rounding, which must not make N_j 2. */
static oq_status count_subpanels(const layout *rule, double a, double b, size_t *count,
                                 oq_result *result) {
    *count = 1;
    if (!rule->problem->g)
        return OQ_OK;
    const double x[2] = {oq_side_point(&rule->side, a), oq_side_point(&rule->side, b)};
    double g, slope[2];
    OQ_TRY(oq_sample_g(rule->problem, 1, x, &g, result));
    OQ_TRY(oq_sample_slope(rule->problem, &rule->side, 2, x, slope, result));
    const double q = oq_max(fabs(slope[0]), fabs(slope[1])) * fabs(a / (g - rule->g_anchor));
    const double m = (double)rule->options.m2;
    if (q > 1 + 1e-6)
        *count = (size_t)oq_min(ceil(pow(q, m / (m - 1)) - 1e-6), MAX_SUBPANELS);
    return OQ_OK;
}

/* Panels between y_j = lambda^((n - j) / n). Neighbours share a sample. */
static oq_status add_filon_panels(const layout *rule, oq_sum *total, oq_result *result) {
    const double length = rule->side.end - rule->side.anchor;
    const size_t m = rule->options.m2;
    filon_samples samples = {0};
    size_t first = 0;
    double a = length * rule->lambda;
    for (size_t j = 1; j <= rule->n && rule->lambda < 1; j++) {
        const double b = length * pow(rule->lambda, (double)(rule->n - j) / (double)rule->n);
        size_t count;
        OQ_TRY(count_subpanels(rule, a, b, &count, result));
        const double step = (b - a) / (double)count;
        for (size_t k = 1; k <= count; k++, first = 1) {
            OQ_TRY(sample_panel(rule, a + step * (double)(k - 1),
                                k == count ? b : a + step * (double)k, first, &samples, result));
            OQ_TRY(add_filon_panel(rule, &samples, total, result));
            samples.g[0] = samples.g[m];
            samples.value[0] = samples.value[m];
        }
        a = b;
    }
    return OQ_OK;
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    const oq_problem plain = oq_without_idle_phase(problem);
    oq_point_sum sum = {.problem = &plain, .result = result};
    for (oq_side side = oq_before_sides(&plain); oq_next_side(&plain, &side);) {
        layout rule = {.problem = &plain, .side = side, .n = options->n, .options = options->cmfp};
        OQ_TRY(settle_parameters(&rule, result));
        add_gauss_panels(&rule, &sum);
        OQ_TRY(oq_point_sum_flush(&sum));
        OQ_TRY(add_filon_panels(&rule, &sum.total, result));
    }
    oq_set_value(result, options->cmfp_plain_sum ? sum.total.sum : oq_sum_value(&sum.total));
    return OQ_OK;
}

static oq_status check_options(const oq_cmfp_options *options, oq_result *result) {
    if (options->s > MAX_PANELS)
        return oq_fail(result, OQ_INVALID, "CMFP's s must be at most 1048576");
    if (options->m1 > OQ_GAUSS_MAX)
        return oq_fail(result, OQ_INVALID, "CMFP's m1 must be at most 32");
    if (options->m2 == 1 || options->m2 > OQ_FILON_MAX_DEGREE)
        return oq_fail(result, OQ_INVALID, "CMFP's m2 must be from 2 to 12");
    if (options->stationary_order > MAX_ORDER)
        return oq_fail(result, OQ_INVALID, "CMFP's stationary order must be at most 8");
    if (!(options->singularity_index > -1 && options->singularity_index <= 1))
        return oq_fail(result, OQ_INVALID, "CMFP's singularity index must lie in (-1, 1]");
    if (!(options->sigma >= 0 && isfinite(options->sigma)))
        return oq_fail(result, OQ_INVALID, "CMFP's sigma must be finite and not negative");
    return OQ_OK;
}

static oq_status check(const oq_problem *problem, const oq_options *options, oq_result *result) {
    OQ_TRY(check_options(&options->cmfp, result));
    OQ_TRY(oq_check_integrable(problem, result));
    const oq_problem plain = oq_without_idle_phase(problem);
    for (oq_side side = oq_before_sides(&plain); oq_next_side(&plain, &side);) {
        double where;
        OQ_TRY(oq_find_stationary(&plain, &side, &where, result));
        if (!isnan(where) && where != side.anchor)
            return oq_fail_at(result, OQ_UNSUPPORTED,
                              "g has a stationary point away from the singular point", where);
    }
    return OQ_OK;
}

const oq_method oq_cmfp = {
    .name = "cmfp",
    .summary = "composite moment-free Filon on a graded mesh (Ma and Xu)",
    .n_means = "Filon panels on each side: the paper's n1",
    .min_n = 1,
    .default_n = 512,
    .max_n = MAX_PANELS,
    .check = check,
    .integrate = integrate,
};
