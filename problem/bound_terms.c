#include "problem/bound_terms.h"

#include <stdlib.h>

#include "methods/numerics/verdict.h"
#include "methods/sizing.h"
#include "problem/ends/existence.h"

/* One term's rounding is much the same however it is split. The most that was gained on the
 * integrals of tests/wider.c is a factor of 11, on x^(m+1) Y_m(w x). */
static const double most_gain_on_one_term = 16;

/* Less than a few panels cannot pay for another try. */
enum { LEAST_BUDGET = 128 };

/* For a whole call, with its first terms and surveys: see work.h. A budget above the default raises
 * it in proportion. The judge's last word comes on top. */
static const double most_work = 3.1e6, most_for_judge = 2e5;

static binding_scope scope_of(const term *item, binding_scope scope) {
    if (scope == FOR_FIXED_RULES)
        return scope;
    return item->offset.value != 0     ? FOR_ANY_METHOD
           : item->multiple.value == 0 ? FOR_W_ZERO
                                       : scope;
}

static bool survey_each(bound_terms *self) {
    self->bindings = self->owned = calloc(self->terms.count, sizeof *self->owned);
    bool ok = self->bindings != NULL;
    for (; ok && self->count < self->terms.count; self->count++) {
        const term *item = &self->terms.items[self->count];
        binding *bound = &self->owned[self->count];
        /* A hopeless term leaves something to those after it. */
        const double share = self->count + 1 < self->terms.count ? 0.6 : 0.8;
        ok = binding_init(bound, &item->typed, scope_of(item, self->scope), share * work_left());
        bound->problem.kernel = item->kernel;
        bound->problem.order = item->order;
    }
    if (!ok)
        bound_terms_clear(self);
    return ok;
}

static bool bind_each(bound_terms *self, const integral *typed, binding_scope scope,
                      term_search wanted, formula_error *error) {
    *self = (bound_terms){typed, scope};
    const bool as_typed = scope == FOR_FIXED_RULES && !typed->is_whole;
    const work_mark start = work_now(), outer = work_limit(BINDING_MOST_WORK);
    const bool ok = terms_find(&self->terms, typed, as_typed ? FIND_NOTHING : wanted, error) &&
                    (survey_each(self) || formula_fail(error, typed->f->text, 0, "out of memory"));
    work_restore(outer);
    self->work = work_since(start);
    return ok;
}

bool bound_terms_init(bound_terms *self, const integral *typed, binding_scope scope,
                      formula_error *error) {
    return bind_each(self, typed, scope, FIND_ALL, error);
}

bool bound_terms_init_for_sweep(bound_terms *self, const bound_terms *first) {
    formula_error error;
    if (!bind_each(self, first->typed, first->scope, FIND_FOR_SWEEP, &error))
        return false;
    bool serves = self->terms.for_every_w;
    for (size_t k = 0; k < self->count; k++)
        serves &= self->bindings[k].cells.verdict == SURVEY_COMPLETE;
    if (!serves)
        bound_terms_clear(self);
    return serves;
}

void bound_terms_clear(bound_terms *self) {
    for (size_t k = 0; k < self->count; k++)
        binding_clear(&self->owned[k]);
    free(self->owned);
    terms_clear(&self->terms);
}

double bound_terms_work_left(const bound_terms *self, const oq_options *options) {
    return most_work * fmax(1, (double)options->max_evaluations / OQ_DEFAULT_BUDGET) - self->work;
}

bound_terms view_of(const binding *bound) {
    static term as_typed = {.multiple.value = 1};
    return (bound_terms){bound->typed, FOR_ANY_METHOD, {&as_typed, 1}, 1, bound};
}

oq_problem term_problem(const bound_terms *self, size_t k, const oq_method *method, oq_split w) {
    oq_problem posed =
        binding_problem(&self->bindings[k], method, term_frequency(&self->terms.items[k], w));
    posed.factor_count += self->marks_fixed_rules ? self->bindings[k].mark_count : 0;
    return posed;
}

static bool says_no_value(const oq_result *result) {
    return result->status == OQ_DIVERGENT || result->status == OQ_NOT_FINITE ||
           (result->status == OQ_UNRESOLVED && isnan(result->value.re));
}

/* What the library says of divergence comes from samples, and is only a suspicion. */
static void ask_the_judge(const bound_terms *self, oq_split w, oq_result *result) {
    const work_mark outer = work_grant(most_for_judge);
    const existence_finding found = judge_whole(self->typed, w, result->where);
    work_restore(outer);
    if (found.diverges)
        *result = (oq_result){{NAN, NAN}, INFINITY, result->evaluations, OQ_DIVERGENT};
    else if (result->status == OQ_DIVERGENT)
        *result =
            (oq_result){{NAN, NAN},
                        INFINITY,
                        result->evaluations,
                        OQ_UNRESOLVED,
                        "the samples fall too slowly here to give an integral, though the formula "
                        "was not found to diverge: change the variable",
                        result->where};
    if (found.message && isnan(result->value.re)) {
        result->message = found.message;
        result->where = found.where;
    }
}

/* Each term's survey may take the blame, but a "no value" is replaced only by another. */
bool bound_terms_explain(const bound_terms *self, const oq_method *method, oq_split w,
                         oq_result *result) {
    const oq_result given = *result;
    bool is_ours = method == oq_method_at(0) && !self->bindings->compiled;
    for (size_t k = 0; k < self->count; k++) {
        if (self->bindings[k].cells.verdict == SURVEY_COMPLETE)
            continue;
        const oq_problem posed = term_problem(self, k, method, w);
        oq_result explained = given;
        if (!binding_explain(&self->bindings[k], &posed, &explained) ||
            (says_no_value(result) && !says_no_value(&explained)))
            continue;
        *result = explained;
        result->where = term_point(&self->terms.items[k], result->where);
        if (isinf(result->where) && self->bindings[k].cells.verdict == SURVEY_TOO_STEEP)
            result->message = survey_message(SURVEY_TAIL_LOST); /* it was made finite */
        is_ours = true;
    }
    if (is_ours && result->status != OQ_OK &&
        (result->status == OQ_DIVERGENT || result->estimate == INFINITY))
        ask_the_judge(self, w, result);
    return !says_no_value(result) || !self->terms.found || result->status == OQ_DIVERGENT;
}

void sum_call_init(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options) {
    call->method = method;
    call->count = self->count;
    call->options = options;
    for (size_t k = 0; k < self->count; k++)
        call->problems[k] = term_problem(self, k, method, w);
}

static void blame_work(oq_result *result) {
    oq_fail(result, OQ_BUDGET,
            "the limit of work was reached while f and g were sampled: raise max_evaluations, or "
            "simplify the formula");
}

static void name_spent_work(oq_result *result) {
    if (result->status == OQ_CANCELLED && work_is_spent())
        blame_work(result);
}

bool sum_call_make(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options) {
    sum_call_init(call, self, method, w, options);
    sum_call_run(call);
    name_spent_work(&call->result);
    return bound_terms_explain(self, method, w, &call->result);
}

void sum_call_run(void *call) {
    sum_call *self = call;
    oq_method_run_sum(self->method, self->count, self->problems, &self->options, &self->result);
}

/* By how many times rounding makes a result miss its tolerance; 0 if that is not its fault.
 * What the surveys leave out is mostly 2^-50 of the rounding. Where it is more than a millionth, a
 * large kernel may have made it the cause. */
static double miss_by_rounding(const bound_terms *self, oq_split w, const oq_options *options,
                               const oq_result *result) {
    double declared = 0;
    for (size_t k = 0; k < self->count; k++)
        declared += binding_declared_error(&self->bindings[k],
                                           term_frequency(&self->terms.items[k], w).high);
    return result->status == OQ_ROUNDING && 1e6 * declared < result->estimate
               ? fmin(result->estimate / oq_allowed_error(options, result), DBL_MAX)
               : 0;
}

/* Terms that gave several digits have shown that the integral exists. */
static bool is_better(const oq_result *again, const oq_result *first) {
    if (says_no_value(again))
        return !(first->estimate < 1e-6 * hypot(first->value.re, first->value.im));
    return again->status == OQ_OK || again->estimate < first->estimate / 2;
}

/* The rule is measured against `auto` with the whole survey, so that no peak hides from both. */
static oq_result size_rule(const bound_terms *self, const oq_method *rule, oq_split w,
                           oq_options options) {
    bound_terms surveyed;
    formula_error error;
    oq_result yardstick = {{NAN, NAN}, NAN, 0, OQ_NO_MEMORY, "out of memory", NAN};
    if (bound_terms_init(&surveyed, self->typed, scope_at(w), &error)) {
        yardstick =
            bound_terms_solve(&surveyed, &oq_auto_method, w, oq_options_for_yardstick(options));
        bound_terms_clear(&surveyed);
    }
    sum_call call;
    sum_call_init(&call, self, rule, w, options);
    oq_size_rule(rule, call.count, call.problems, &options, &yardstick, &call.result);
    name_spent_work(&call.result);
    return call.result;
}

/* 1. Integrate the terms as they are.
 * 2. Keep that result if it is ok, if there is surely no value, or if its miss is hopeless.
 * 3. Else try each plainer split in turn, on what is left of the budget, and keep the best. */
static solution solve(const bound_terms *self, const oq_method *method, oq_split w,
                      oq_options options, double hopeless_miss) {
    sum_call call;
    bool is_sure = sum_call_make(&call, self, method, w, options);
    solution best = {call.result, miss_by_rounding(self, w, &options, &call.result), FIND_ALL};
    oq_result *result = &best.result;
    size_t spent = result->evaluations;
    const bool may_mend = !method->n_means && result->status != OQ_UNSUPPORTED &&
                          (self->count > 1 || best.miss < most_gain_on_one_term);
    best.miss = may_mend ? best.miss : 0;
    term_search next;
    for (size_t attempt = 0; may_mend && best.miss < hopeless_miss && result->status != OQ_OK &&
                             !(says_no_value(result) && is_sure) &&
                             spent + LEAST_BUDGET < options.max_evaluations && !work_is_spent() &&
                             terms_next_search(&self->terms, !is_sure, &attempt, &next);) {
        bound_terms other;
        formula_error error;
        if (!bind_each(&other, self->typed, self->scope, next, &error))
            continue;
        oq_options left = options;
        left.max_evaluations -= spent;
        if (sum_call_make(&call, &other, method, w, left) &&
            (!is_sure || is_better(&call.result, result))) {
            best = (solution){call.result, best.miss, next};
            is_sure = true;
        }
        spent += call.result.evaluations;
        bound_terms_clear(&other);
    }
    result->evaluations = spent;
    if (says_no_value(result) && !is_sure && work_is_spent())
        blame_work(result); /* other terms might have had a value */
    return best;
}

/* Whoever gives an n has chosen the cost. */
solution bound_terms_solve_unless(const bound_terms *self, const oq_method *method, oq_split w,
                                  oq_options options, double hopeless_miss) {
    oq_fill_defaults(&options);
    const work_mark outer =
        work_limit(options.n ? INFINITY : bound_terms_work_left(self, &options));
    const solution found = oq_is_sized_for_caller(method, &options)
                               ? (solution){size_rule(self, method, w, options), 0, FIND_ALL}
                               : solve(self, method, w, options, hopeless_miss);
    work_restore(outer);
    return found;
}

bool posed_init(posed_integral *self, const integral *typed, oq_split w, term_search wanted,
                formula_error *error) {
    const binding_scope scope = scope_at(w);
    bound_terms *adaptive = &self->adaptive;
    if (!bind_each(adaptive, typed, scope, wanted, error))
        return false;
    const term_search best =
        adaptive->terms.found
            ? bound_terms_solve_unless(adaptive, oq_method_at(0), w, (oq_options){0}, INFINITY)
                  .search
            : FIND_ALL;
    if (best != FIND_ALL)
        bound_terms_clear(adaptive);
    if (best != FIND_ALL && !bind_each(adaptive, typed, scope, best, error))
        return false;
    bool tells_more = adaptive->terms.found && !typed->is_whole;
    for (size_t k = 0; k < adaptive->count; k++)
        tells_more |= adaptive->bindings[k].mark_count > 0;
    self->marked = tells_more ? *adaptive : (bound_terms){0};
    self->marked.marks_fixed_rules = true;
    if (bind_each(&self->fixed, typed, FOR_FIXED_RULES, wanted, error))
        return true;
    bound_terms_clear(adaptive);
    return false;
}

void posed_clear(posed_integral *self) {
    bound_terms_clear(&self->adaptive);
    bound_terms_clear(&self->fixed);
}
