#include "problem/bound_terms.h"

#include <stdlib.h>

#include "problem/terms/poles.h"

static binding_scope scope_of(const term *item, binding_scope scope) {
    if (scope == FOR_FIXED_RULES)
        return scope;
    return item->offset.value != 0     ? FOR_ANY_METHOD
           : item->multiple.value == 0 ? FOR_W_ZERO
                                       : scope;
}

static bool bind_each(bound_terms *self, const integral *typed, binding_scope scope,
                      term_search wanted, formula_error *error) {
    *self = (bound_terms){typed, scope};
    const bool as_typed = scope == FOR_FIXED_RULES && !typed->is_whole;
    if (!terms_find(&self->terms, typed, as_typed ? FIND_NOTHING : wanted, error))
        return false;
    self->bindings = self->owned = calloc(self->terms.count, sizeof *self->owned);
    bool ok = self->bindings != NULL;
    /* The terms share the time that one hard formula may take. */
    double work_left = BINDING_MOST_WORK;
    for (; ok && self->count < self->terms.count; self->count++) {
        const term *item = &self->terms.items[self->count];
        binding *bound = &self->owned[self->count];
        ok = binding_init_within(bound, &item->typed, scope_of(item, scope),
                                 fmax(work_left, BINDING_MOST_WORK / 64.0));
        work_left -= bound->cells.work;
    }
    if (!ok)
        bound_terms_clear(self);
    return ok || formula_fail(error, typed->f->text, 0, "out of memory");
}

bool bound_terms_init(bound_terms *self, const integral *typed, binding_scope scope,
                      formula_error *error) {
    return bind_each(self, typed, scope, FIND_ALL, error);
}

void bound_terms_clear(bound_terms *self) {
    for (size_t k = 0; k < self->count; k++)
        binding_clear(&self->owned[k]);
    free(self->owned);
    terms_clear(&self->terms);
}

oq_problem term_problem(const bound_terms *self, size_t k, const oq_method *method, oq_split w) {
    const term *item = self->terms.items ? &self->terms.items[k] : NULL;
    oq_problem problem =
        binding_problem(&self->bindings[k], method, item ? term_frequency(item, w) : w);
    problem.kernel = item ? item->kernel : OQ_EXP;
    problem.order = item ? item->order : 0;
    return problem;
}

static bool says_no_value(const oq_result *result) {
    return result->status == OQ_DIVERGENT || result->status == OQ_NOT_FINITE;
}

bool bound_terms_explain(const bound_terms *self, const oq_method *method, oq_split w,
                         oq_result *result) {
    const oq_result given = *result;
    const bool has_kernels = self->terms.found & FIND_KERNELS;
    bool is_sure = !says_no_value(result) || (self->count == 1 && !has_kernels);
    for (size_t k = 0; k < self->count; k++) {
        const term *item = self->terms.items ? &self->terms.items[k] : NULL;
        const bool tail_diverges = self->bindings[k].cells.verdict == SURVEY_TAIL_DIVERGES;
        if (given.status == OQ_OK && !tail_diverges)
            continue;
        const oq_problem posed = term_problem(self, k, method, w);
        oq_result explained = given;
        binding_explain(&self->bindings[k], &posed, &explained);
        if (explained.message == given.message ||
            (says_no_value(result) && (is_sure || !says_no_value(&explained))))
            continue;
        *result = explained;
        result->where = item ? term_point(item, result->where) : result->where;
        is_sure = !says_no_value(result) || !item ||
                  (tail_diverges ? item->owns_tails
                                 : item->is_alone && posed.kernel == OQ_EXP && !has_kernels);
    }
    return is_sure;
}

void sum_call_init(sum_call *call, const bound_terms *self, const oq_method *method, oq_split w,
                   oq_options options) {
    call->method = method;
    call->count = self->count;
    call->options = options;
    for (size_t k = 0; k < self->count; k++)
        call->problems[k] = term_problem(self, k, method, w);
}

void sum_call_run(void *call) {
    sum_call *self = call;
    oq_method_run_sum(self->method, self->count, self->problems, &self->options, &self->result);
}

/* Returns what bound_terms_explain does. */
static bool run_sum(const bound_terms *self, const oq_method *method, oq_split w,
                    oq_options options, oq_result *result) {
    sum_call call;
    sum_call_init(&call, self, method, w, options);
    sum_call_run(&call);
    *result = call.result;
    return bound_terms_explain(self, method, w, result);
}

/* Terms that gave several digits have shown that the integral exists. */
static bool is_better(const oq_result *again, const oq_result *first) {
    if (says_no_value(again))
        return !(first->estimate < 1e-6 * hypot(first->value.re, first->value.im));
    return again->status == OQ_OK || again->estimate < first->estimate / 2;
}

bool bound_terms_improve(bound_terms *better, const bound_terms *first, const oq_method *method,
                         oq_split w, oq_options options, oq_result *result) {
    bool is_sure = run_sum(first, method, w, options, result), improved = false;
    term_search next;
    for (size_t attempt = 0; !method->n_means && result->status != OQ_OK &&
                             !(says_no_value(result) && is_sure) &&
                             result->status != OQ_UNSUPPORTED &&
                             terms_next_search(&first->terms, !is_sure, &attempt, &next);) {
        bound_terms other;
        formula_error error;
        oq_result again;
        if (!bind_each(&other, first->typed, first->scope, next, &error))
            continue;
        const bool sure_again = run_sum(&other, method, w, options, &again);
        if (!sure_again || (is_sure && !is_better(&again, result))) {
            bound_terms_clear(&other);
            continue;
        }
        if (improved)
            bound_terms_clear(better);
        *better = other;
        *result = again;
        improved = is_sure = true;
    }
    if (result->status == OQ_DIVERGENT && has_odd_pole_at(first->typed, result->where))
        result->message = odd_pole_message;
    return improved;
}

oq_result bound_terms_solve(const bound_terms *self, const oq_method *method, oq_split w,
                            oq_options options) {
    bound_terms better;
    oq_result result;
    if (bound_terms_improve(&better, self, method, w, options, &result))
        bound_terms_clear(&better);
    return result;
}

bool posed_init(posed_integral *self, const integral *typed, oq_split w, term_search wanted,
                formula_error *error) {
    if (!bind_each(&self->fixed, typed, FOR_FIXED_RULES, wanted, error))
        return false;
    bound_terms first;
    if (!bind_each(&first, typed, w.high == 0 ? FOR_W_ZERO : FOR_ANY_METHOD, wanted, error)) {
        bound_terms_clear(&self->fixed);
        return false;
    }
    oq_result result;
    if (first.terms.found &&
        bound_terms_improve(&self->adaptive, &first, oq_method_at(0), w, (oq_options){0}, &result))
        bound_terms_clear(&first);
    else
        self->adaptive = first;
    return true;
}

void posed_clear(posed_integral *self) {
    bound_terms_clear(&self->adaptive);
    bound_terms_clear(&self->fixed);
}
