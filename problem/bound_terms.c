#include "problem/bound_terms.h"

#include <stdlib.h>

#include "methods/numerics/verdict.h"
#include "methods/sizing.h"
#include "problem/verdict.h"

/* One term's rounding is much the same however it is split. The most that was gained on the
 * integrals of tests/wider.c is a factor of 11, on x^(m+1) Y_m(w x). */
static const double most_gain_on_one_term = 16;

/* Less than a few panels cannot pay for another try. */
enum { LEAST_BUDGET = 128 };

/* For a whole call, with its first terms and surveys: see work.h. A budget above the default raises
 * it in proportion. */
static const double most_work = 3.1e6;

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

void sum_call_init(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options) {
    call->method = method;
    call->count = self->count;
    call->options = options;
    for (size_t k = 0; k < self->count; k++)
        call->problems[k] = term_problem(self, k, method, w);
}

void sum_call_make(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options) {
    sum_call_init(call, self, method, w, options);
    sum_call_run(call);
    call->result = verdict_on(self, method, w, &call->result);
}

void sum_call_run(void *call) {
    sum_call *self = call;
    oq_method_run_sum(self->method, self->count, self->problems, &self->options, &self->result);
}

/* By how many times rounding makes a result miss its tolerance; 0 if that is not its fault.
 * What the surveys leave out is far below the rounding. Where it is more than a hundredth, a large
 * kernel may have made it the cause. */
static double miss_by_rounding(const bound_terms *self, oq_split w, const oq_options *options,
                               const oq_result *result) {
    double declared = 0;
    for (size_t k = 0; k < self->count; k++)
        declared += binding_declared_error(&self->bindings[k],
                                           term_frequency(&self->terms.items[k], w).high);
    return result->status == OQ_ROUNDING && 100 * declared < result->estimate
               ? fmin(result->estimate / oq_allowed_error(options, result), DBL_MAX)
               : 0;
}

/* False if a term has no value, though the sum might have one. */
static bool speaks_for_sum(const bound_terms *self, const oq_result *result) {
    return !says_no_value(result) || !self->terms.found || result->status == OQ_DIVERGENT;
}

/* Terms that gave several digits have shown that the integral exists; and those that add up to 0
 * know more than others that could not be followed. */
static bool is_better(const oq_result *again, const oq_result *first) {
    if (says_no_value(again) && again->status == OQ_UNRESOLVED && first->cause == OQ_CAUSE_ZERO)
        return false;
    if (says_no_value(again))
        return !(first->estimate < 1e-6 * hypot(first->value.re, first->value.im));
    return again->status == OQ_OK || again->estimate < first->estimate / 2;
}

/* The rule is measured against `auto` with the whole survey, so that no peak hides from both. */
static oq_result size_rule(const bound_terms *self, const oq_method *rule, oq_split w,
                           oq_options options) {
    bound_terms surveyed;
    formula_error error;
    oq_result yardstick = oq_no_value(OQ_NO_MEMORY, "out of memory");
    if (bound_terms_init(&surveyed, self->typed, scope_at(w), &error)) {
        yardstick =
            bound_terms_solve(&surveyed, oq_method_auto(), w, oq_options_for_yardstick(options));
        bound_terms_clear(&surveyed);
    }
    sum_call call;
    options.yardstick = &yardstick;
    sum_call_init(&call, self, rule, w, options);
    sum_call_run(&call);
    return verdict_on_work(&call.result);
}

/* 1. Integrate the terms as they are.
 * 2. Keep that result if it is ok, if there is surely no value, or if it misses by
 *    rounding and the call is not to be thorough.
 * 3. Else try each plainer split in turn, on what is left of the budget, and keep the best. */
static solution solve(const bound_terms *self, const oq_method *method, oq_split w,
                      oq_options options, bool is_thorough) {
    sum_call call;
    sum_call_make(&call, self, method, w, options);
    bool is_sure = speaks_for_sum(self, &call.result);
    const double miss = miss_by_rounding(self, w, &options, &call.result);
    solution best = {call.result, FIND_ALL};
    oq_result *result = &best.result;
    size_t spent = result->evaluations;
    const bool is_worth_others = !method->n_means && result->status != OQ_UNSUPPORTED &&
                                 (self->count > 1 || miss < most_gain_on_one_term);
    best.may_mend = is_worth_others && !is_thorough && miss > 0 && self->terms.found;
    term_search next;
    for (size_t attempt = 0; is_worth_others && !best.may_mend && result->status != OQ_OK &&
                             !(says_no_value(result) && is_sure) &&
                             spent + LEAST_BUDGET < options.max_evaluations && !work_is_spent() &&
                             terms_next_search(&self->terms, !is_sure, &attempt, &next);) {
        bound_terms other;
        formula_error error;
        if (!bind_each(&other, self->typed, self->scope, next, &error))
            continue;
        oq_options left = options;
        left.max_evaluations -= spent;
        sum_call_make(&call, &other, method, w, left);
        if (speaks_for_sum(&other, &call.result) && (!is_sure || is_better(&call.result, result))) {
            best = (solution){call.result, next};
            is_sure = true;
        }
        spent += call.result.evaluations;
        bound_terms_clear(&other);
    }
    result->evaluations = spent;
    if (says_no_value(result) && !is_sure && work_is_spent())
        *result = out_of_work(result); /* other terms might have had a value */
    return best;
}

/* Whoever gives an n has chosen the cost. */
solution bound_terms_try(const bound_terms *self, const oq_method *method, oq_split w,
                         oq_options options, bool is_thorough) {
    oq_fill_defaults(&options);
    const work_mark outer =
        work_limit(options.n ? INFINITY : bound_terms_work_left(self, &options));
    const solution found = oq_is_sized_for_caller(method, &options)
                               ? (solution){size_rule(self, method, w, options), FIND_ALL}
                               : solve(self, method, w, options, is_thorough);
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
            ? bound_terms_try(adaptive, oq_method_auto(), w, (oq_options){0}, true).search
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
