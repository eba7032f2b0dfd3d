#include "reduce/derived.h"

#include <string.h>

#define DEFINE_RELAY(name, callback, point_type, value_type)                                       \
    static int name(size_t count, const point_type x[], value_type out[], void *data) {            \
        const oq_problem *original = ((const oq_derived *)data)->original;                         \
        return original->callback(count, x, out, original->data);                                  \
    }
DEFINE_RELAY(relay_f, f, double, oq_complex)
DEFINE_RELAY(relay_g, g, double, double)
DEFINE_RELAY(relay_dg, dg, double, double)
DEFINE_RELAY(relay_precise_f, precise->f, oq_split, oq_complex)
DEFINE_RELAY(relay_precise_g, precise->g, oq_split, oq_split)
DEFINE_RELAY(relay_precise_dg, precise->dg, oq_split, double)

static int finish(oq_derived *self, size_t count, const void *points, bool is_split,
                  oq_complex *f) {
    self->saw_f = true;
    for (size_t j = 0; j < count; j++)
        self->saw_complex_f |= fabs(f[j].im) > 0;
    for (size_t done = 0; self->multiply && done < count; done += OQ_BATCH) {
        const size_t width = count - done < OQ_BATCH ? count - done : OQ_BATCH;
        oq_split x[OQ_BATCH];
        for (size_t j = 0; j < width; j++)
            x[j] = is_split ? ((const oq_split *)points)[done + j]
                            : (oq_split){((const double *)points)[done + j], 0};
        if (self->multiply(self->context, width, x, (double complex *)f + done))
            return 1;
    }
    return 0;
}

static int derived_f(size_t count, const double *x, oq_complex *out, void *data) {
    return relay_f(count, x, out, data) || finish(data, count, x, false, out);
}

static int derived_precise_f(size_t count, const oq_split *x, oq_complex *out, void *data) {
    return relay_precise_f(count, x, out, data) || finish(data, count, x, true, out);
}

void oq_derive(oq_derived *self, const oq_problem *original, oq_relay_multiplier *multiply,
               void *context) {
    *self = (oq_derived){*original, {.rounded = true}, original, multiply, context};
    self->problem.kernel = OQ_EXP;
    self->problem.data = self;
    self->problem.f = derived_f;
    self->problem.g = original->g ? relay_g : NULL;
    self->problem.dg = original->dg ? relay_dg : NULL;
    self->problem.analytic = multiply ? NULL : original->analytic;
    if (!original->precise)
        return;
    self->precise = *original->precise;
    self->precise.f = self->precise.f ? derived_precise_f : NULL;
    self->precise.g = self->precise.g ? relay_precise_g : NULL;
    self->precise.dg = self->precise.dg ? relay_precise_dg : NULL;
    self->problem.precise = &self->precise;
}

void oq_drop_phase(oq_derived *self) {
    self->problem.w = self->problem.w_low = 0;
    self->problem.g = self->problem.dg = NULL;
    self->precise.g = NULL;
    self->precise.dg = NULL;
}

int oq_phase_at(const oq_problem *problem, size_t count, const oq_split *x, oq_split *g) {
    oq_result ignored;
    return oq_call_g(problem, count, x, g, &ignored) != OQ_OK;
}
