/* f, g and g' of a binding, as the library calls them. They cancel once the work is spent. */
#include "problem/binding.h"

#include <float.h>

#include "formula/continuation.h"
#include "methods/numerics/split.h"

/* Allows for the rounding in a form such as exp(i*x) * exp(-i*x). */
static double real_or_nan(compensated value) {
    return fabs(value.im) <= 8 * DBL_EPSILON * fabs(value.re) ? value.re : NAN;
}

/* Where balls find no value, as for exp(-1/x) at 0, that of the doubles is all there is. And a 0 /
 * 0 that our own rewriting put into f is no fault of the user's: it gets the limit from inside. */
static compensated mend(const binding *self, sampling *run, double x) {
    double complex plain = NAN;
    formula_evaluate(run->source->expression, 1, &x, &plain);
    if (!isnan(creal(plain)) || run->source != &self->f || !self->typed->is_rewritten)
        return (compensated){creal(plain), 0, cimag(plain)};
    const double middle = self->ends[0].high / 2 + self->ends[self->cells.count].high / 2;
    compensated value = {x, (middle - x) * 0x1p-140};
    sample_at(run, 1, &value);
    return value;
}

/* Fills `out`, or if that is NULL `real_out`. */
static int sample_plainly(const binding *self, const sampler *source, size_t count, const double *x,
                          oq_complex *out, double *real_out) {
    sampling run = sampling_begin(source, TO_FOUR_ULPS);
    for (size_t done = 0; done < count; done += SAMPLE_BATCH) {
        const size_t width = FLINT_MIN(count - done, SAMPLE_BATCH);
        compensated batch[SAMPLE_BATCH];
        for (size_t k = 0; k < width; k++)
            batch[k] = (compensated){x[done + k]};
        sample_at(&run, width, batch);
        for (size_t k = 0; k < width; k++) {
            const compensated value = isnan(batch[k].re) ? mend(self, &run, x[done + k]) : batch[k];
            if (out)
                out[done + k] = (oq_complex){value.re, value.im};
            else
                real_out[done + k] = real_or_nan(value);
        }
    }
    sampling_end(&run);
    return work_is_spent();
}

static int plain_f(size_t count, const double *x, oq_complex *out, void *data) {
    return sample_plainly(data, &((const binding *)data)->f, count, x, out, NULL);
}

static int plain_g(size_t count, const double *x, double *out, void *data) {
    return sample_plainly(data, &((const binding *)data)->g, count, x, NULL, out);
}

static int plain_dg(size_t count, const double *x, double *out, void *data) {
    return sample_plainly(data, &((const binding *)data)->dg, count, x, NULL, out);
}

/* The cell that holds x. On a border, the one above it or the one below. */
static size_t cell_of(const binding *self, oq_split x, bool above) {
    size_t low = 0;
    for (size_t high = self->cells.count; high - low > 1;) {
        const size_t middle = low + (high - low) / 2;
        if (oq_split_order(self->ends[middle], x) < (above ? 1 : 0))
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The limit at x in cell k, from below or from above. The cell is analytic there or has an error
 * of its own, so a point 2^-140 of its width away will do. */
static compensated limit_at(const binding *self, sampling *run, size_t k, const arf_t x,
                            bool from_below) {
    arf_t near;
    arf_init(near);
    arf_sub(near, self->cells.cells[k + !from_below].low, self->cells.cells[k + from_below].low,
            MAG_BITS, ARF_RND_NEAR);
    arf_mul_2exp_si(near, near, -140);
    arf_add(near, near, x, ARF_PREC_EXACT, ARF_RND_NEAR);
    const compensated value = sample_at_exact(run, near);
    arf_clear(near);
    return value;
}

/* On a tail's cut, that depends on the call's other points. */
static bool is_in_tail(const binding *self, oq_split x, bool others_above) {
    const tail_survey *tails = self->cells.tails;
    return (tails[0].verdict == TAIL_SMOOTH && oq_split_order(x, self->ends[0]) < !others_above) ||
           (tails[1].verdict == TAIL_SMOOTH &&
            oq_split_order(x, self->ends[self->cells.count]) > -others_above);
}

/* 0 on a dropped cell, and the limit from inside at a breakpoint. `x` is a call's points. */
static compensated sample_in_cell(const binding *self, sampling *run, size_t count,
                                  const oq_split *x, size_t j) {
    const int to_first = oq_split_order(x[j], x[0]);
    const bool others_above = (to_first ? to_first : oq_split_order(x[j], x[count - 1])) < 0;
    compensated value = {x[j].high, x[j].low};
    if (is_in_tail(self, x[j], others_above)) {
        sample_at(run, 1, &value);
        return value;
    }
    const size_t k = cell_of(self, x[j], others_above);
    const survey_cell *here = &self->cells.cells[k];
    /* A Bessel kernel would take g = 0 for a singularity. */
    if (here->dropped && (run->source == &self->f || !self->typed->has_bessel_kernel))
        return (compensated){0};
    for (size_t upper = 0; upper < 2; upper++)
        if (here[upper].breakpoint && oq_split_order(x[j], self->ends[k + upper]) == 0)
            return limit_at(self, run, k, here[upper].low, upper);
    sample_at(run, 1, &value);
    if (isnan(value.re)) { /* a breakpoint too slight for the survey to look for */
        arf_t point;
        arf_init(point);
        join_arf(point, x[j].high, x[j].low);
        value = limit_at(self, run, k, point, !others_above);
        arf_clear(point);
    }
    return value;
}

static int precise_f(size_t count, const oq_split *x, oq_complex *out, void *data) {
    const binding *self = data;
    sampling run = sampling_begin(&self->f, TO_FOUR_ULPS);
    for (size_t j = 0; j < count; j++) {
        const compensated value = sample_in_cell(self, &run, count, x, j);
        out[j] = (oq_complex){value.re, value.im};
    }
    sampling_end(&run);
    return work_is_spent();
}

static int precise_g(size_t count, const oq_split *x, oq_split *out, void *data) {
    const binding *self = data;
    sampling run = sampling_begin(&self->g, TO_100_BITS);
    for (size_t j = 0; j < count; j++) {
        const compensated value = sample_in_cell(self, &run, count, x, j);
        out[j] = (oq_split){real_or_nan(value), value.low};
    }
    sampling_end(&run);
    return work_is_spent();
}

static int precise_dg(size_t count, const oq_split *x, double *out, void *data) {
    const binding *self = data;
    sampling run = sampling_begin(&self->dg, TO_FOUR_ULPS);
    for (size_t j = 0; j < count; j++)
        out[j] = real_or_nan(sample_in_cell(self, &run, count, x, j));
    sampling_end(&run);
    return work_is_spent();
}

static int taylor_f(size_t count, const oq_complex *z, size_t terms, oq_complex *out, void *data) {
    formula_taylor(((const binding *)data)->typed->f, count, (const double complex *)z, terms,
                   (double complex *)out);
    return work_is_spent();
}

static int taylor_g(size_t count, const oq_complex *z, size_t terms, oq_complex *out, void *data) {
    formula_taylor(((const binding *)data)->typed->g, count, (const double complex *)z, terms,
                   (double complex *)out);
    return work_is_spent();
}

static double bound_on_box(oq_complex low, oq_complex high, void *data) {
    const integral *typed = ((const binding *)data)->typed;
    return formula_bound(typed->g, complex_of(low), complex_of(high)) < INFINITY
               ? formula_bound(typed->f, complex_of(low), complex_of(high))
               : INFINITY;
}

/* An analytic f that is real on any stretch is real throughout, so a few odd points tell. */
static bool is_real_at_probes(const binding *self) {
    static const double shares[] = {0.1273, 0.4142, 0.7854};
    bool is_real = true;
    for (size_t j = 0; is_real && j < sizeof shares / sizeof *shares; j++)
        is_real = formula_is_real_at(
            self->typed->f,
            probe_between(self->ends[0].high, self->ends[self->cells.count].high, shares[j]));
    return is_real;
}

void callbacks_install(binding *self) {
    const integral *typed = self->typed;
    if (formula_has_continuation(typed->f) && formula_has_continuation(typed->g)) {
        self->analytic = (oq_analytic){taylor_f, formula_is_x(typed->g) ? NULL : taylor_g,
                                       bound_on_box, self, is_real_at_probes(self)};
        self->problem.analytic = &self->analytic;
    }
    self->problem.data = self;
    self->problem.f = plain_f;
    self->precise.f = precise_f;
    if (formula_is_x(typed->g))
        return;
    self->problem.g = plain_g;
    self->problem.dg = plain_dg;
    self->precise.g = precise_g;
    self->precise.dg = precise_dg;
}
