/* Takahasi and Mori's tanh-sinh rule. Between neighbouring singular points a and b,
 *     x = (a + b) / 2 + (b - a) / 2 tanh(pi / 2 sinh t)
 * makes the integrand fall double exponentially in t, whatever its singularities at a and b, and
 * the trapezoidal rule is then nearly optimal. The step is halved until two sums agree. It must
 * resolve the oscillation, so the cost grows like w.
 *
 * A half line takes Ooura and Mori's rule if the phase is linear, and otherwise the exp-sinh rule,
 * x = a + exp(pi / 2 sinh t). */
#include "auto/closures/look_ahead.h"
#include "numerics/cylinder.h"
#include "numerics/ooura_mori.h"
#include "numerics/phase.h"
#include "numerics/verdict.h"

enum { BATCH = 64, LEAST_LEVEL = 2 };

static const double first_step = 0.5;

/* The half of a stretch that lies towards `anchor`. */
typedef struct {
    double anchor, length; /* the length is that of the whole stretch, and points inward */
    bool is_outer;         /* on a half line, it lies towards infinity instead */
    double last_t;
} half;

typedef struct {
    const oq_problem *problem;
    oq_options options; /* with the stretch's share of the tolerance */
    oq_result *result;
    oq_running_sum sums;
    const oq_cylinder *bessel; /* the kernel, or NULL for exp */
    oq_sum sum;                /* of the terms, without the step */
    double modulus;            /* of their moduli */
    double turning;            /* of those times |w g| */
    double turn;               /* the most that w g changes from one node to the next */
    double tail;               /* the terms at which a half had to stop */
    double broken;             /* the last x at which a term was not finite */
} trapezoid;

/* The terms at t, t + stride, ...; NaN where f or g is not finite. */
static oq_status sample(trapezoid *self, const half *side, double t, double stride, size_t count,
                        double complex *terms) {
    const oq_problem *problem = self->problem;
    double x[BATCH], g[BATCH], weight[BATCH];
    for (size_t j = 0; j < count; j++) {
        /* With q = exp(-pi sinh t), the distance from the end is q / (1 + q) of the length. */
        const double e = exp(t + stride * (double)j), q = exp(-OQ_PI / 2 * (e - 1 / e));
        const bool infinite = isinf(side->length);
        const double offset = infinite
                                  ? copysign(side->is_outer ? 1 / sqrt(q) : sqrt(q), side->length)
                                  : side->length * q / (1 + q);
        x[j] = side->anchor + offset;
        weight[j] = fabs(offset) * OQ_PI / 2 * (e + 1 / e) / (infinite ? 2 : 1 + q) *
                    oq_factors_but(problem, NAN, side->anchor, offset);
        g[j] = x[j];
    }
    OQ_TRY(oq_call_f(problem, count, x, terms, self->result));
    if (problem->g)
        OQ_TRY(oq_call_real(problem, problem->g, count, x, g, self->result));
    for (size_t j = 0; j < count; j++) {
        const double angle = problem->w * g[j];
        if (terms[j] != 0)
            terms[j] *=
                weight[j] * (self->bessel ? oq_cylinder_at(self->bessel, angle) : oq_cis(angle));
        const double size = oq_norm1(terms[j]);
        if (!isfinite(size)) {
            self->broken = x[j];
            continue;
        }
        self->modulus += size;
        self->turning += size > 0 ? size * fabs(angle) : 0;
        if (j > 0 && size > DBL_EPSILON * self->modulus)
            self->turn = oq_max(self->turn, fabs(problem->w * (g[j] - g[j - 1])));
    }
    return OQ_OK;
}

/* The first level walks outward until two terms in a row are negligible, or doubles give out. */
static oq_status find_range(trapezoid *self, half *side) {
    const double most_t = 6; /* the distance is then 1e-275 of the length */
    size_t negligible = 0;
    double last = 0;
    for (size_t k = 0; first_step * (double)k <= most_t && negligible < 2; k++) {
        const double t = first_step * (double)k;
        double complex term;
        if (!oq_can_afford(&self->options, 1, self->result))
            return oq_out_of_budget(self->result);
        OQ_TRY(sample(self, side, t, 0, 1, &term));
        if (!isfinite(oq_norm1(term)) && t < 2.5) /* x is then still apart from the end */
            return oq_f_not_finite(self->result, self->broken);
        if (!isfinite(oq_norm1(term)))
            break;
        oq_sum_add(&self->sum, k == 0 ? term / 2 : term);
        last = oq_norm1(term);
        negligible = t >= 3 && last <= DBL_EPSILON / 16 * self->modulus ? negligible + 1 : 0;
        side->last_t = negligible == 2 ? side->last_t : t;
    }
    self->tail += last;
    return OQ_OK;
}

/* Adds the odd multiples of the step. */
static oq_status add_level(trapezoid *self, const half *side, double step) {
    const size_t total = (size_t)(side->last_t / (2 * step));
    for (size_t done = 0; done < total; done += BATCH) {
        const size_t count = total - done < BATCH ? total - done : BATCH;
        double complex terms[BATCH];
        OQ_TRY(sample(self, side, step * (double)(2 * done + 1), 2 * step, count, terms));
        for (size_t j = 0; j < count; j++) {
            if (!isfinite(oq_norm1(terms[j])))
                return oq_f_not_finite(self->result, self->broken);
            oq_sum_add(&self->sum, terms[j]);
        }
    }
    return OQ_OK;
}

/* OQ_BUDGET if no two levels agree. */
static oq_status integrate_stretch(trapezoid *self, double a, double b) {
    oq_running_sum *sums = &self->sums;
    half sides[2] = {{a, b - a}, {b, a - b}};
    if (isinf(b - a)) {
        sides[isinf(b) ? 1 : 0] = sides[isinf(b) ? 0 : 1];
        sides[1].is_outer = true;
    }
    OQ_TRY(find_range(self, &sides[0]));
    OQ_TRY(find_range(self, &sides[1]));
    double step = first_step;
    sums->value = step * oq_sum_value(&self->sum);
    for (size_t level = 1;; level++) {
        step /= 2;
        const double count = (sides[0].last_t + sides[1].last_t) / (2 * step);
        if (!oq_can_afford(&self->options, (size_t)count, self->result))
            return oq_out_of_budget(self->result);
        self->turn = 0;
        OQ_TRY(add_level(self, &sides[0], step));
        OQ_TRY(add_level(self, &sides[1], step));
        const double complex before = sums->value;
        sums->value = step * oq_sum_value(&self->sum);
        /* Each term's phase is rounded apart from the others', so those errors add in squares. */
        const double roundoff =
            DBL_EPSILON * step * (self->modulus + self->turning * sqrt(step)) + self->tail;
        const double allowed =
            oq_max(self->options.atol, self->options.rtol * cabs(sums->before + sums->value));
        /* Sums that skip whole oscillations can agree by aliasing. */
        const bool follows_phase = level >= LEAST_LEVEL && self->turn < 2 * OQ_PI;
        sums->error = follows_phase ? cabs(sums->value - before) + roundoff : INFINITY;
        if (sums->error <= oq_max(allowed, 2 * roundoff))
            return OQ_OK;
    }
}

/* Sets *slope to that of g on the half line, or to 0 if g is not linear there. */
static oq_status find_slope(const oq_problem *problem, double start, double direction,
                            double *slope, oq_result *result) {
    static const double distances[] = {0, 0.37, 1.9, 41, 1.3e3, 7e5, 0x1p40};
    enum { COUNT = sizeof distances / sizeof *distances };
    double x[COUNT], g[COUNT];
    *slope = problem->w != 0 && !oq_has_bessel_kernel(problem);
    if (!problem->g || *slope == 0)
        return OQ_OK;
    for (size_t j = 0; j < COUNT; j++)
        x[j] = start + direction * distances[j] * (1 + fabs(start));
    OQ_TRY(oq_call_real(problem, problem->g, COUNT, x, g, result));
    *slope = (g[COUNT - 1] - g[0]) / (x[COUNT - 1] - x[0]);
    for (size_t j = 1; j < COUNT; j++)
        if (!(fabs(g[j] - g[0] - *slope * (x[j] - x[0])) <=
              8 * DBL_EPSILON * (fabs(g[0]) + fabs(*slope * x[j]))))
            *slope = 0;
    return OQ_OK;
}

/* Ooura and Mori's rule would give a divergent integral its Abel value. */
static oq_status integrate_half_line(trapezoid *self, double a, double b) {
    const oq_problem *problem = self->problem;
    oq_result *result = self->result;
    const size_t side = isinf(b) ? 1 : 0;
    const double start = side ? a : b, direction = side ? 1 : -1;
    double slope;
    OQ_TRY(find_slope(problem, start, direction, &slope, result));
    if (slope == 0)
        return integrate_stretch(self, a, b);
    const oq_range range = oq_range_between((oq_split){a, 0}, (oq_split){b, 0});
    oq_integrand integrand;
    oq_tail tails[2];
    oq_far_probes far;
    oq_integrand_init(&integrand, problem, NULL, &self->options, result);
    OQ_TRY(oq_find_tails(tails, &integrand, &range));
    OQ_TRY(oq_take_far_probes(&far, &tails[side], 0));
    if (far.verdict != OQ_OK)
        return oq_refuse_tail(&tails[side], far.verdict);
    return oq_ooura_mori(problem, start, direction, slope, &self->options, &self->sums, result);
}

/* The whole line is cut at 0 if nothing else cuts it. */
static double next_cut(const oq_problem *problem, double a) {
    const double b = oq_next_cut(problem, a);
    return isinf(a) && isinf(b) ? 0 : b;
}

static oq_status run(const oq_problem *problem, const oq_options *options, oq_result *result) {
    oq_cylinder bessel;
    if (oq_has_bessel_kernel(problem))
        oq_cylinder_init(&bessel, problem->kernel, problem->order);
    else
        OQ_TRY(oq_check_integrable(problem, result));
    size_t stretches = 0;
    double a = problem->from;
    for (; a < problem->to; stretches++)
        a = next_cut(problem, a);
    double complex total = 0;
    double estimate = 0;
    for (a = problem->from; a < problem->to;) {
        trapezoid self = {problem,
                          *options,
                          result,
                          {total, CMPLX(NAN, NAN), INFINITY},
                          oq_has_bessel_kernel(problem) ? &bessel : NULL};
        self.options.rtol = oq_relative_allowance(options) / (double)stretches;
        self.options.atol /= (double)stretches;
        const double b = next_cut(problem, a);
        const oq_status status =
            (isinf(b - a) ? integrate_half_line : integrate_stretch)(&self, a, b);
        total += self.sums.value;
        estimate += self.sums.error;
        OQ_TRY(status == OQ_BUDGET ? OQ_OK : status);
        a = b;
    }
    oq_set_value(result, total);
    result->estimate = estimate;
    if (result->status == OQ_OK) /* the cause of a miss, unless a stretch has left its own */
        oq_fail_by(result, OQ_ROUNDING, OQ_CAUSE_TOLERANCE,
                   "rounding, or a tail, is above the tolerance", NAN);
    return oq_give_verdict(options, NULL, result);
}

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    const oq_problem plain = oq_without_idle_phase(problem);
    return oq_withdraw_unless_valued(result, run(&plain, options, result));
}

const oq_method oq_double_exponential = {
    .name = "double-exponential",
    .summary = "the tanh-sinh rule and Ooura's Fourier rule, to a tolerance (Takahasi and Mori)",
    .integrate = integrate,
    .takes = OQ_TAKES_INFINITE_LIMITS | OQ_TAKES_BESSEL_KERNELS,
};
