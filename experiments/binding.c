#include "experiments/binding.h"

#include "formula/formula_mp.h"

static int call_f(size_t count, const double *x, oq_complex *out, void *data) {
    const binding *self = data;
    return !formula_evaluate(self->typed->f, count, x, (double complex *)out);
}

static int call_f_carefully(size_t count, const double *x, oq_complex *out, void *data) {
    const binding *self = data;
    return !formula_evaluate_carefully(self->typed->f, count, x, (double complex *)out);
}

static int call_g(size_t count, const double *x, double *out, void *data) {
    const binding *self = data;
    return !formula_evaluate_real(self->typed->g, count, x, out);
}

static int call_dg(size_t count, const double *x, double *out, void *data) {
    const binding *self = data;
    return !formula_evaluate_real(self->typed->dg, count, x, out);
}

void binding_init(binding *self, const integral *typed) {
    const bool identity = formula_is_x(typed->g);
    self->typed = typed;
    self->problem = (oq_problem){
        .f = call_f,
        .g = identity ? NULL : call_g,
        .dg = identity ? NULL : call_dg,
        .data = self,
        .from = typed->from.value,
        .to = typed->to.value,
        .factors = self->factors,
        .factor_count = typed->factor_count,
        .shift_error = formula_shift_error(typed->f) + formula_shift_error(typed->g),
    };
    for (size_t k = 0; k < typed->factor_count; k++) {
        const integral_factor *factor = &typed->factors[k];
        self->factors[k] = (oq_factor){factor->alpha.exact ? OQ_POWER : OQ_LOG, factor->at.value,
                                       factor->alpha.value};
    }
    landmarks found;
    integral_landmarks(typed, &found);
    if (found.divides_by_zero)
        self->problem.f = call_f_carefully;
    self->landmark_count = found.count;
    for (size_t k = 0; k < self->landmark_count; k++)
        self->factors[typed->factor_count + k] = (oq_factor){OQ_POWER, found.points[k], 0};
}

oq_problem binding_problem(const binding *self, const oq_method *method, double w) {
    oq_problem problem = self->problem;
    problem.w = w;
    if (!method->n_means)
        problem.factor_count += self->landmark_count;
    return problem;
}

void method_call_run(void *call) {
    method_call *self = call;
    oq_method_run(self->method, &self->problem, &self->options, &self->result);
}

method_call binding_call(const binding *self, const oq_method *method, double w,
                         oq_options options) {
    method_call call = {method, binding_problem(self, method, w), options};
    method_call_run(&call);
    return call;
}
