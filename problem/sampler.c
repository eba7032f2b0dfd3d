#include "problem/sampler.h"

#include <float.h>

/* An error of a few subnormals is the best that doubles can do. */
static const log2_size underflow = -1066;

bool sampler_init(sampler *self, const formula *expression) {
    *self = (sampler){expression, compensated_create(expression)};
    return self->quick != NULL;
}

void sampler_clear(sampler *self) {
    compensated_free(self->quick);
}

sampling sampling_begin(const sampler *source, sample_accuracy accuracy) {
    return (sampling){source, accuracy};
}

void sampling_end(sampling *self) {
    if (self->balls.tape)
        formula_ball_clear(&self->balls);
}

/* A part that cannot be told from 0 is 0, so that a real formula stays real. */
static double rounded_part(const arb_t part, double *low) {
    double high = 0;
    *low = 0;
    if (!arb_contains_zero(part))
        split_arf(arb_midref(part), &high, low);
    return high;
}

compensated sample_at_exact(sampling *self, const arf_t x) {
    if (!self->balls.tape)
        formula_ball_init(&self->balls, self->source->expression);
    if (!formula_ball_accurate(&self->balls, x, self->accuracy == TO_100_BITS ? 110 : 56, -1080))
        return (compensated){NAN, 0, 0, INFINITY};
    acb_srcptr value = formula_ball_result(&self->balls);
    compensated out = {0};
    out.im = rounded_part(acb_imagref(value), &out.low);
    out.re = rounded_part(acb_realref(value), &out.low);
    return out;
}

void sample_at(sampling *self, size_t count, compensated *x) {
    const double allowed = self->accuracy == TO_100_BITS ? 0x1p-100 : 4 * DBL_EPSILON;
    compensated values[SAMPLE_BATCH];
    for (size_t j = 0; j < count; j++)
        values[j] = x[j];
    compensated_evaluate(self->source->quick, count, values);
    for (size_t j = 0; j < count; j++) {
        const compensated value = values[j];
        const double size = fmax(fabs(value.re), fabs(value.im));
        if (value.error <= allowed * size + exp2(underflow) && size < INFINITY) {
            x[j] = value;
            x[j].im = fabs(value.im) > DBL_TRUE_MIN ? value.im : 0;
            continue;
        }
        arf_t point;
        arf_init(point);
        join_arf(point, x[j].re, x[j].low);
        x[j] = sample_at_exact(self, point);
        arf_clear(point);
    }
}
