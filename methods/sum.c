#include "sum.h"

#include "auto/fit/integrand.h"
#include "numerics/verdict.h"

enum { MOST_RERUNS = 2 };

/* Enough for each adaptive method's first pass. */
enum { RESERVE_FOR_A_RUN = 256 };

/* A method knows nothing of parts. It gets a problem against exp, whose data is an oq_integrand. */
#define DEFINE_RELAY(name, callback, point_type, value_type)                                       \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        const oq_problem *original = &((const oq_integrand *)data)->part->term->problem;           \
        return original->callback(count, x, out, original->data);                                  \
    }
DEFINE_RELAY(relay_g, g, double, double)
DEFINE_RELAY(relay_dg, dg, double, double)
DEFINE_RELAY(relay_precise_g, precise->g, oq_split, oq_split)
DEFINE_RELAY(relay_precise_dg, precise->dg, oq_split, double)

static int relay_f(size_t count, const double *x, oq_complex *out, void *data) {
    return oq_sample_integrand(data, &(oq_point_list){count, x}, (double complex *)out) != OQ_OK;
}

static int relay_precise_f(size_t count, const oq_split *x, oq_complex *out, void *data) {
    return oq_sample_integrand(data, &(oq_point_list){count, NULL, x}, (double complex *)out) !=
           OQ_OK;
}

static void pose(oq_integrand *integrand, oq_problem *problem, oq_precise *precise) {
    const oq_part *part = integrand->part;
    *problem = *integrand->problem;
    problem->kernel = OQ_EXP;
    problem->from = part->range.ends[0].high;
    problem->to = part->range.ends[1].high;
    problem->data = integrand;
    problem->f = relay_f;
    problem->g = problem->g ? relay_g : NULL;
    problem->dg = problem->dg ? relay_dg : NULL;
    problem->analytic = part->multiply ? NULL : problem->analytic;
    if (!problem->precise)
        return;
    *precise = *problem->precise;
    problem->precise = precise;
    precise->from_low = part->range.ends[0].low;
    precise->to_low = part->range.ends[1].low;
    precise->from_is_tail = precise->to_is_tail = false;
    precise->f = precise->f ? relay_precise_f : NULL;
    precise->g = precise->g ? relay_precise_g : NULL;
    precise->dg = precise->dg ? relay_precise_dg : NULL;
}

typedef struct {
    const oq_method *method;
    const oq_parts *parts;
    oq_result *each;  /* one result a part */
    oq_result *total; /* it counts every run */
} plain_sum;

/* On what is left of the budget, less a reserve for the runs to come. */
static oq_result run_method(const plain_sum *self, const oq_problem *problem, oq_options options,
                            size_t runs_to_come) {
    oq_result result = oq_fresh_result;
    const bool is_adaptive = !self->method->n_means;
    if (is_adaptive && !oq_can_afford(&options, 1, self->total)) {
        oq_out_of_budget(&result);
        return result;
    }
    if (is_adaptive) {
        const size_t left = options.max_evaluations - self->total->evaluations;
        const size_t even_share = left / (runs_to_come + 1);
        options.max_evaluations =
            left - runs_to_come * (even_share < RESERVE_FOR_A_RUN ? even_share : RESERVE_FOR_A_RUN);
    }
    oq_method_run(self->method, problem, &options, &result);
    self->total->evaluations += result.evaluations;
    if (is_adaptive && isnan(result.estimate) &&
        oq_has_value(&result)) /* its word is all we have */
        result.estimate = result.status == OQ_OK ? oq_allowed_error(&options, &result) : INFINITY;
    return result;
}

static oq_result run_part(const plain_sum *self, size_t k, oq_options options) {
    const oq_part *part = &self->parts->items[k];
    const size_t runs_to_come = 2 * (self->parts->count - k - 1);
    oq_integrand integrand; /* the method keeps the count and the budget, and not this */
    oq_result ignored = {0};
    static const oq_options unlimited = {.max_evaluations = SIZE_MAX};
    oq_integrand_init(&integrand, &part->term->problem, part, &unlimited, &ignored);
    oq_precise precise;
    oq_problem problem = part->term->problem;
    if (oq_has_trigonometric_kernel(&problem))
        pose(&integrand, &problem, &precise);
    const bool has_mirror = part->mirror_coefficient != 0;
    oq_result result = run_method(self, &problem, options, runs_to_come + has_mirror), mirror;
    /* Samples off the real axis do not show whether f is real on it. */
    const bool is_complex = integrand.evaluations > 0
                                ? integrand.saw_complex_f
                                : problem.analytic && !problem.analytic->f_is_real;
    const bool runs_mirror = has_mirror && is_complex && oq_has_value(&result);
    if (runs_mirror) {
        problem.w = -problem.w;
        problem.w_low = -problem.w_low;
        mirror = run_method(self, &problem, options, runs_to_come);
    }
    oq_apply_coefficients(&result, part->coefficient, part->mirror_coefficient,
                          runs_mirror ? &mirror : NULL);
    return result;
}

static void add_up(const plain_sum *self, size_t count) {
    oq_result sum = self->each[0];
    for (size_t k = 1; k < count; k++)
        oq_add_result(&sum, &self->each[k]);
    sum.evaluations = self->total->evaluations;
    *self->total = sum;
}

/* Where the parts cancel, those that met a share of their own size are asked for more. True if any
 * then did better. */
static bool rerun(const plain_sum *self, oq_options options) {
    const size_t count = self->parts->count;
    const double allowed = oq_allowed_error(&options, self->total);
    if (!oq_has_value(self->total) || self->total->estimate <= allowed || allowed == 0 ||
        self->total->estimate == INFINITY)
        return false;
    options.rtol = 0;
    options.atol = oq_max(allowed / (2 * (double)count), DBL_TRUE_MIN);
    bool gained = false, must_stop = false;
    for (size_t k = 0; k < count && !must_stop; k++) {
        oq_result *before = &self->each[k];
        if (before->status != OQ_OK || before->estimate <= options.atol)
            continue;
        const oq_result again = run_part(self, k, options);
        must_stop = again.status == OQ_CANCELLED || again.status == OQ_NO_MEMORY;
        if (must_stop || (oq_has_value(&again) && again.estimate < before->estimate)) {
            *before = again;
            gained = true;
        } else if (again.status == OQ_BUDGET) {
            oq_out_of_budget(before);
        }
    }
    add_up(self, count);
    return gained;
}

oq_status oq_plain_sum(const oq_method *method, const oq_parts *parts, const oq_options *options,
                       oq_result *result) {
    oq_result *each = malloc(parts->count * sizeof *each);
    if (!each)
        return oq_out_of_memory(result);
    const plain_sum self = {method, parts, each, result};
    const double share = 1 / (double)parts->count;
    double complex so_far = 0;
    size_t done = 0;
    do {
        oq_options own = *options;
        own.rtol *= share;
        own.atol = share * oq_max(options->atol, options->rtol * cabs(so_far));
        each[done] = run_part(&self, done, own);
        so_far += CMPLX(each[done].value.re, each[done].value.im);
    } while (oq_has_value(&each[done++]) && done < parts->count);
    add_up(&self, done);
    for (size_t round = 0; !method->n_means && round < MOST_RERUNS && rerun(&self, *options);)
        round++;
    free(each);
    return oq_withdraw_unless_valued(
        result, method->n_means ? result->status : oq_give_verdict(options, NULL, result));
}
