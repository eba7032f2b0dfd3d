/* A cosine or a sine is a part and its mirror.
 *
 * But sin(w g) / x is harmless at a zero of g, while its two exponentials are not integrable there.
 * So in a window of two radians about such a point the sine stays in the amplitude. So it does
 * throughout if w g is small, where the exponentials would cancel. */
#include "numerics/sample.h"
#include "reduce/part.h"

/* Samples of g that show whether it is small throughout. Either answer gives a true integrand. */
enum { PROBES = 9 };

static const double window_radians = 2;

static bool needs_sine(const oq_factor *factor) {
    return factor->kind == OQ_POWER && factor->alpha <= -1;
}

bool oq_leans_on_sine(const oq_problem *problem) {
    for (size_t k = 0; problem->kernel == OQ_SIN && k < problem->factor_count; k++)
        if (needs_sine(&problem->factors[k]))
            return true;
    return false;
}

/* The sine in a window; and everywhere, 1 / |x - c| of each factor that is not integrable alone. */
static oq_status multiply(const oq_part *part, size_t count, const oq_split *x, double complex *f,
                          oq_result *result) {
    const oq_problem *problem = &part->term->problem;
    const bool is_window = part->direction == 0;
    oq_split g[OQ_BATCH];
    if (is_window)
        OQ_TRY(oq_call_g(problem, count, x, g, result));
    for (size_t j = 0; j < count; j++) {
        double scale = is_window ? sin(problem->w * g[j].high) : 1;
        for (size_t k = 0; k < problem->factor_count; k++)
            if (needs_sine(&problem->factors[k]))
                scale /= fabs(oq_split_minus(x[j], oq_factor_point(problem, k)));
        f[j] = CMPLX(creal(f[j]) * scale, cimag(f[j]) == 0 ? 0 : cimag(f[j]) * scale);
    }
    return OQ_OK;
}

typedef struct {
    oq_parts *parts;
    oq_term *term;
    const oq_problem *problem;
    const oq_options *options;
    oq_result *result; /* its status keeps a failure */
    oq_split covered;  /* the parts so far end here */
} reduction;

static oq_status add_part_up_to(reduction *self, double x, bool is_window) {
    const oq_problem *problem = self->problem;
    const oq_split low = self->covered,
                   high = x == problem->to ? oq_upper_limit(problem) : (oq_split){x, 0};
    if (!oq_split_less(low, high) || (x == problem->from && x < problem->to))
        return OQ_OK;
    self->covered = high;
    const char *name = problem->kernel == OQ_COS ? "the cosine as waves" : "the sine as waves";
    oq_part *part =
        oq_add_part(self->parts, self->term, is_window ? "the sine as amplitude" : name, low, high);
    if (!part)
        return oq_out_of_memory(self->result);
    if (is_window) {
        part->direction = 0;
        part->multiply = multiply;
    } else {
        part->coefficient = self->term->sign * oq_wave_coefficient(problem->kernel);
        part->mirror_coefficient = conj(part->coefficient);
    }
    if (!oq_leans_on_sine(problem))
        return OQ_OK;
    part->multiply = multiply;
    if (!oq_part_copy_factors(part, 0, self->covered))
        return oq_out_of_memory(self->result);
    for (size_t k = 0; k < problem->factor_count; k++)
        part->factors[k].alpha += needs_sine(&problem->factors[k]);
    return OQ_OK;
}

/* |w g(x)|; NaN after a failure. */
static double angle_at(const reduction *self, double x) {
    const oq_problem *problem = self->problem;
    double g = x;
    if (problem->g && (self->result->status != OQ_OK ||
                       oq_call_real(problem, problem->g, 1, &x, &g, self->result) != OQ_OK))
        return NAN;
    return fabs(problem->w * g);
}

static bool is_small_throughout(const reduction *self) {
    const double from = self->problem->from, to = self->problem->to;
    bool is_small = !oq_is_unbounded(self->problem);
    for (size_t j = 0; j < PROBES && is_small; j++)
        is_small = angle_at(self, oq_min(from + (to - from) * (double)j / (PROBES - 1), to)) <=
                   window_radians;
    return is_small;
}

static bool needs_window(const reduction *self, double x) {
    if (angle_at(self, x) != 0)
        return false;
    if (oq_singularity_at(self->problem, x).alpha <= -1 || oq_poles_at(self->problem, x) > 0)
        return true;
    double complex f = 0;
    if (oq_can_afford(self->options, 1, self->result))
        oq_call_f(self->problem, 1, &x, &f, self->result);
    return !isfinite(oq_norm1(f));
}

/* Comes in from `limit` towards x: by 16 halvings at a time while it is far, and then by one. */
static double window_end(const reduction *self, double x, double limit) {
    double end = isinf(limit) ? copysign(0x1p1000, limit) : limit;
    while (fabs(end - x) > 0x1p16 * (fabs(x) + 1) &&
           !(angle_at(self, x + (end - x) * 0x1p-16) <= window_radians))
        end = x + (end - x) * 0x1p-16;
    while (end != x && self->result->status == OQ_OK && !(angle_at(self, end) <= window_radians))
        end = x + (end - x) / 2 == end ? x : x + (end - x) / 2;
    return end;
}

/* Zeros of g are looked for on the limits, the factors and the origin. */
static oq_status add_windows(reduction *self) {
    const oq_problem *problem = self->problem;
    if (is_small_throughout(self))
        return add_part_up_to(self, problem->to, true);
    for (double x = problem->from;;) {
        if (x >= self->covered.high && isfinite(x) && needs_window(self, x)) {
            OQ_TRY(add_part_up_to(self, window_end(self, x, self->covered.high), false));
            OQ_TRY(add_part_up_to(self, window_end(self, x, problem->to), true));
        }
        if (x == problem->to)
            return self->result->status;
        x = oq_min(oq_next_cut(problem, x), x < 0 ? 0 : INFINITY);
    }
}

oq_status oq_reduce_trigonometric(oq_parts *parts, oq_term *term, bool is_adaptive,
                                  const oq_options *options, oq_result *result) {
    const oq_problem *problem = &term->problem;
    reduction self = {parts, term, problem, options, result, oq_lower_limit(problem)};
    if (problem->kernel == OQ_SIN && is_adaptive &&
        (oq_has_plain_callbacks(problem) || oq_leans_on_sine(problem)))
        OQ_TRY(add_windows(&self));
    return add_part_up_to(&self, problem->to, false);
}

/* A zero of g at a finite point is not in doubt: there the sine is a part of the amplitude. */
void oq_doubt_divergence(const oq_problem *problem, oq_result *result) {
    const double where = result->where;
    if (result->status != OQ_DIVERGENT || !oq_has_trigonometric_kernel(problem) ||
        oq_is_vouched_for(problem) || isnan(where) || problem->w == 0 ||
        !(problem->from <= where && where <= problem->to))
        return;
    const oq_split x[] = {{isinf(where) ? copysign(1e100, where) : where},
                          {isinf(where) ? copysign(1e150, where) : where}};
    oq_split g[2];
    if (oq_call_g(problem, 2, x, g, result) != OQ_OK)
        return;
    const double t = problem->w * g[1].high, kernel = problem->kernel == OQ_SIN ? sin(t) : cos(t);
    if (isinf(where) ? fabs(t - problem->w * g[0].high) < 1e-2 && fabs(kernel) < 1e-2
                     : fabs(t) > 1 && fabs(kernel) < oq_min(1e-11 * fabs(t), 1e-3))
        oq_fail_at(result, OQ_UNRESOLVED,
                   "f alone has no integral here, but the kernel vanishes and may make up for it: "
                   "multiply the kernel into f near this point",
                   where);
}
