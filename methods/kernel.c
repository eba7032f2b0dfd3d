#include "kernel.h"

#include "sum.h"

#define DEFINE_RELAY(name, callback, point_type, value_type)                                       \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        const oq_problem *original = ((const oq_watched *)data)->original;                         \
        return original->callback(count, x, out, original->data);                                  \
    }
DEFINE_RELAY(relay_f, f, double, oq_complex)
DEFINE_RELAY(relay_g, g, double, double)
DEFINE_RELAY(relay_dg, dg, double, double)
DEFINE_RELAY(relay_precise_f, precise->f, oq_split, oq_complex)
DEFINE_RELAY(relay_precise_g, precise->g, oq_split, oq_split)
DEFINE_RELAY(relay_precise_dg, precise->dg, oq_split, double)

static int note(oq_watched *self, int cancelled, size_t count, const oq_complex *f) {
    for (size_t j = 0; j < count && !cancelled; j++)
        self->saw_complex_f |= fabs(f[j].im) > 0;
    return cancelled;
}

static int watched_f(size_t count, const double *x, oq_complex *out, void *data) {
    return note(data, relay_f(count, x, out, data), count, out);
}

static int watched_precise_f(size_t count, const oq_split *x, oq_complex *out, void *data) {
    return note(data, relay_precise_f(count, x, out, data), count, out);
}

void oq_watch(oq_watched *self, const oq_problem *original) {
    *self = (oq_watched){*original, .original = original};
    self->problem.kernel = OQ_EXP;
    self->problem.data = self;
    self->problem.f = watched_f;
    self->problem.g = original->g ? relay_g : NULL;
    self->problem.dg = original->dg ? relay_dg : NULL;
    if (!original->precise)
        return;
    self->precise = *original->precise;
    self->precise.f = self->precise.f ? watched_precise_f : NULL;
    self->precise.g = self->precise.g ? relay_precise_g : NULL;
    self->precise.dg = self->precise.dg ? relay_precise_dg : NULL;
    self->problem.precise = &self->precise;
}

void oq_apply_kernel(oq_kernel kernel, const oq_result *mirrored, oq_result *result) {
    if (!oq_has_value(result))
        return;
    const oq_complex plus = result->value;
    if (!mirrored) {
        result->value = (oq_complex){kernel == OQ_COS ? plus.re : plus.im, 0};
        return;
    }
    const oq_complex minus = mirrored->value;
    result->value = kernel == OQ_COS
                        ? (oq_complex){plus.re / 2 + minus.re / 2, plus.im / 2 + minus.im / 2}
                        : (oq_complex){plus.im / 2 - minus.im / 2, minus.re / 2 - plus.re / 2};
    result->estimate = result->estimate / 2 + mirrored->estimate / 2 +
                       DBL_EPSILON / 2 * hypot(result->value.re, result->value.im);
    if (mirrored->status != OQ_OK)
        oq_fail_at(result, mirrored->status, mirrored->message, mirrored->where);
}

typedef struct {
    const oq_method *method;
    const oq_problem *problem;
} kernel_call;

static void run_once(const void *context, size_t k, const oq_options *options, oq_result *result) {
    const kernel_call *call = context;
    (void)k;
    oq_watched watched;
    oq_watch(&watched, call->problem);
    oq_method_run(call->method, &watched.problem, options, result);
    const bool mirrors = watched.saw_complex_f && oq_has_value(result);
    oq_result mirrored;
    if (mirrors) {
        watched.problem.w = -watched.problem.w;
        watched.problem.w_low = -watched.problem.w_low;
        oq_method_run(call->method, &watched.problem, options, &mirrored);
        result->evaluations += mirrored.evaluations;
    }
    if (!call->method->n_means && result->status == OQ_OK && isnan(result->estimate))
        result->estimate =
            oq_max(options->atol, options->rtol * hypot(result->value.re, result->value.im));
    oq_apply_kernel(call->problem->kernel, mirrors ? &mirrored : NULL, result);
}

oq_status oq_run_kernel(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result) {
    const oq_parts one = {1, !method->n_means, run_once, &(const kernel_call){method, problem}};
    return oq_add_parts(&one, options, result);
}

bool oq_has_pole_factor(const oq_problem *problem) {
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].kind == OQ_POWER && problem->factors[k].alpha <= -1)
            return true;
    return false;
}
