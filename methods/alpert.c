/* Alpert's hybrid Gauss-trapezoidal rule. It knows nothing of the oscillation, so it needs
 * several nodes a wavelength. Every marked end gets the logarithmic correction. */
#include "numerics/alpert_rules.h"
#include "numerics/point_sum.h"
#include "numerics/sides.h"

enum { DEFAULT_ORDER = 16 };

static const oq_end_rule *end_rule(const oq_problem *problem, const oq_options *options, double x) {
    return oq_alpert_end(options->alpert_order ? options->alpert_order : DEFAULT_ORDER,
                         oq_singularity_at(problem, x).marked);
}

static size_t correction_nodes(const oq_problem *problem, const oq_options *options) {
    size_t count = 0;
    for (double a = problem->from; a < problem->to;) {
        const double b = oq_next_cut(problem, a);
        count += end_rule(problem, options, a)->count + end_rule(problem, options, b)->count;
        a = b;
    }
    return count;
}

static oq_status check(const oq_problem *problem, const oq_options *options, oq_result *result) {
    if (!end_rule(problem, options, problem->from))
        return oq_fail(result, OQ_INVALID, "Alpert's order must be 2, 4, 8 or 16");
    for (oq_side side = oq_before_sides(problem); oq_next_side(problem, &side);)
        if (oq_exceeds_one_log(side.singularity))
            return oq_fail_at(result, OQ_UNSUPPORTED,
                              "its end corrections are for one logarithm, and no power",
                              side.anchor);
    if (options->n < correction_nodes(problem, options))
        return oq_fail(result, OQ_INVALID, "n is too small to hold the end corrections");
    return OQ_OK;
}

static void add_stretch(oq_point_sum *sum, const oq_options *options, double a, double b,
                        size_t inner) {
    const oq_end_rule *left = end_rule(sum->problem, options, a);
    const oq_end_rule *right = end_rule(sum->problem, options, b);
    const double h = (b - a) / (double)(inner + left->gap + right->gap - 1);
    for (size_t j = 0; j < left->count; j++)
        oq_point_sum_add(sum, a, h * left->nodes[j].x, h * left->nodes[j].weight);
    for (size_t j = 0; j < inner; j++)
        oq_point_sum_add(sum, a, h * (double)(left->gap + j), h);
    for (size_t j = 0; j < right->count; j++)
        oq_point_sum_add(sum, b, -h * right->nodes[j].x, h * right->nodes[j].weight);
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    /* The stretches between singular points share the equally spaced nodes by length. */
    const double inner = (double)(options->n - correction_nodes(problem, options));
    oq_point_sum sum = {.problem = problem, .result = result};
    size_t used = 0;
    for (double a = problem->from; a < problem->to;) {
        const double b = oq_next_cut(problem, a);
        const double share = (b - problem->from) / (problem->to - problem->from);
        const size_t up_to_b = (size_t)round(inner * share);
        add_stretch(&sum, options, a, b, up_to_b - used);
        used = up_to_b;
        a = b;
    }
    OQ_TRY(oq_point_sum_flush(&sum));
    oq_set_value(result, oq_sum_value(&sum.total));
    return OQ_OK;
}

const oq_method oq_alpert = {
    .name = "alpert",
    .summary = "Alpert's hybrid Gauss-trapezoidal rule, of order 16 by default",
    .n_means = "nodes in all",
    .min_n = 2,
    .default_n = 1024,
    .max_n = 1U << 24U,
    .check = check,
    .integrate = integrate,
};
