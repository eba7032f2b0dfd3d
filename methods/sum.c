#include "sum.h"

#include <stdlib.h>

#include "numerics/verdict.h"

enum { PARTS_ON_STACK = 16, MOST_RERUNS = 2 };

/* The sum, with the status of the part whose estimate is largest. */
static void add_up(const oq_result *each, size_t count, oq_result *total) {
    oq_sum sum = {0};
    const oq_result *worst = each;
    double estimate = 0;
    for (const oq_result *part = each; part < each + count; part++) {
        oq_sum_add(&sum, part->value.re + I * part->value.im);
        estimate += part->estimate;
        worst = part->estimate > worst->estimate ? part : worst;
    }
    oq_set_value(total, oq_sum_value(&sum));
    total->estimate = estimate + (count > 1 ? DBL_EPSILON / 2 * oq_norm1(oq_sum_value(&sum)) : 0);
    oq_fail_at(total, worst->status, worst->message, worst->where);
}

static void run_part(const oq_runs *parts, size_t k, oq_options options, oq_result *part,
                     oq_result *total) {
    options.max_evaluations -= total->evaluations < options.max_evaluations
                                   ? total->evaluations
                                   : options.max_evaluations - 1;
    parts->run(parts->context, k, &options, part);
    total->evaluations += part->evaluations;
    if (parts->adaptive && isnan(part->estimate) &&
        oq_has_value(part)) /* its word is all we have */
        part->estimate = part->status == OQ_OK ? oq_allowed_error(&options, part) : INFINITY;
}

/* Where the parts cancel, those that met a share of their own size are asked for more. */
static bool tighten(const oq_runs *parts, oq_options options, oq_result *each, oq_result *total) {
    const double allowed = oq_allowed_error(&options, total);
    if (total->estimate <= allowed || allowed == 0 || total->estimate == INFINITY)
        return false;
    options.rtol = 0;
    options.atol = oq_max(allowed / (2 * (double)parts->count), DBL_TRUE_MIN);
    bool gained = false;
    for (size_t k = 0; k < parts->count; k++) {
        if (each[k].status != OQ_OK || each[k].estimate <= options.atol)
            continue;
        oq_result again;
        run_part(parts, k, options, &again, total);
        if (again.status == OQ_CANCELLED || again.status == OQ_NO_MEMORY) {
            again.evaluations = total->evaluations;
            *total = again;
            return false;
        }
        if (oq_has_value(&again) && again.estimate < each[k].estimate) {
            each[k] = again;
            gained = true;
        }
    }
    add_up(each, parts->count, total);
    return gained;
}

static oq_status add_each(const oq_runs *parts, const oq_options *options, oq_result *each,
                          oq_result *total) {
    const double share = 1 / (double)parts->count;
    double complex so_far = 0;
    for (size_t k = 0; k < parts->count; k++) {
        oq_options own = *options;
        own.rtol *= share;
        own.atol = share * oq_max(options->atol, options->rtol * cabs(so_far));
        run_part(parts, k, own, &each[k], total);
        if (!oq_has_value(&each[k])) {
            each[k].evaluations = total->evaluations;
            each[k].value = (oq_complex){NAN, NAN};
            *total = each[k];
            return total->status;
        }
        so_far += each[k].value.re + I * each[k].value.im;
    }
    add_up(each, parts->count, total);
    if (!parts->adaptive)
        return total->status;
    for (size_t round = 0; round < MOST_RERUNS && tighten(parts, *options, each, total);)
        round++;
    return oq_judge(options, NULL, total);
}

oq_status oq_add_parts(const oq_runs *parts, const oq_options *options, oq_result *result) {
    if (parts->count == 0)
        return oq_fail(result, OQ_INVALID, "a sum must have a term");
    oq_result on_stack[PARTS_ON_STACK];
    oq_result *each =
        parts->count <= PARTS_ON_STACK ? on_stack : calloc(parts->count, sizeof *each);
    const oq_status status =
        each ? add_each(parts, options, each, result) : oq_out_of_memory(result);
    if (each != on_stack)
        free(each);
    return status;
}

typedef struct {
    const oq_method *method;
    const oq_problem *problems;
} term_list;

static void run_term(const void *context, size_t k, const oq_options *options, oq_result *result) {
    const term_list *terms = context;
    oq_method_run(terms->method, &terms->problems[k], options, result);
}

oq_status oq_method_run_sum(const oq_method *method, size_t count, const oq_problem *problems,
                            const oq_options *options, oq_result *result) {
    if (count == 1 || !method || !result)
        return oq_method_run(method, problems, options, result);
    oq_request first;
    OQ_TRY(oq_request_init(&first, count > 0 ? problems : NULL, options, result));
    const oq_runs parts = {count, !method->n_means, run_term, &(const term_list){method, problems}};
    return oq_add_parts(&parts, &first.options, result);
}
