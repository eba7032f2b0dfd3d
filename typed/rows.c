#include "typed/rows.h"

#include "methods/method.h"
#include "problem/messages.h"

static binding_scope scope_for(const oq_method *method, oq_split w) {
    return method->n_means ? FOR_FIXED_RULES : scope_at(w);
}

static void find_terms(first_terms *out, const integral *typed, binding_scope scope) {
    formula_error error;
    out->fault =
        bound_terms_init(&out->sum, typed, scope, &error) ? NULL : keep_message(error.message);
}

void first_terms_find(first_terms *out, const oq_integral *subject, const oq_method *method) {
    find_terms(out, &subject->typed, scope_for(method, number_split(&subject->w, subject->widest)));
}

void first_terms_clear(first_terms *self) {
    if (!self->fault)
        bound_terms_clear(&self->sum);
}

static void solve_by(const first_terms *terms, oq_split w, const row_request *asked,
                     row_call *call) {
    if (terms->fault) {
        call->result = oq_no_value(OQ_INVALID, terms->fault);
        return;
    }
    oq_options options = asked->options ? *asked->options : (oq_options){0};
    options.atol = call->atol;
    options.max_evaluations = call->budget;
    const solution found =
        bound_terms_try(&terms->sum, asked->method, w, options, call->is_thorough);
    call->result = found.result;
    call->may_mend = found.may_mend;
}

void row_solve(const oq_integral *subject, const first_terms *first, const row_request *asked,
               row_call *call) {
    const work_call outer = work_enter(asked->stop);
    const oq_split w = number_split(&subject->w, call->row);
    const binding_scope scope = scope_for(asked->method, w);
    fixed_integral fixed;
    failure why;
    if (call->row == subject->widest ||
        (!first->fault && scope == first->sum.scope && !integral_uses_w(&subject->typed))) {
        solve_by(first, w, asked, call);
    } else if (integral_fix(&fixed, subject, call->row, &why)) {
        first_terms own;
        find_terms(&own, &fixed.typed, scope);
        solve_by(&own, w, asked, call);
        first_terms_clear(&own);
        fixed_integral_clear(&fixed);
    } else {
        call->result = oq_no_value(OQ_INVALID, keep_message(why.message));
    }
    work_leave(outer);
}
