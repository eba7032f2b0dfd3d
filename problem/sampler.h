/* Samples a formula accurately, however it cancels: in doubles where their running error bound
 * allows, and in balls elsewhere. */
#ifndef PROBLEM_SAMPLER_H
#define PROBLEM_SAMPLER_H

#include <oscquad/oscquad.h>

#include "formula/compensated.h"
#include "formula/formula_ball.h"

/* Never changed once made, so threads may share one. */
typedef struct {
    const formula *expression;
    compensated_formula *quick;
} sampler;

/* False if memory ran out. Clear it in either case. */
bool sampler_init(sampler *self, const formula *expression);
void sampler_clear(sampler *self);

typedef enum { TO_FOUR_ULPS, TO_100_BITS } sample_accuracy;

/* One call's samples. The balls are set up when the first point needs them. */
typedef struct {
    const sampler *source;
    sample_accuracy accuracy;
    formula_ball balls;
} sampling;

sampling sampling_begin(const sampler *source, sample_accuracy accuracy);
void sampling_end(sampling *self);

/* Each gives NaN where the formula has no value that balls can find. */
compensated sample_at_exact(sampling *self, const arf_t x);
/* Replaces each of count <= SAMPLE_BATCH real points x[j] by the value there. */
enum { SAMPLE_BATCH = 64 };
void sample_at(sampling *self, size_t count, compensated *x);

#endif
