#include "auto/closures/residue.h"

#include "auto/first_panels.h"
#include "auto/fit/input_error.h"
#include "numerics/chebyshev.h"
#include "numerics/ein.h"

enum { MOST_TRIES = 3 };

/* A polynomial errs relative to its largest value, but at high w only p(c) counts. */
static const double most_over_residue = 16;

/* Moves the end on x's side of the pole in, to this share of the way to x. */
static void stop_short(oq_split ends[2], oq_split pole, oq_split x, double share) {
    if (isinf(x.high) || oq_split_equal(x, pole))
        return;
    const size_t side = oq_split_less(pole, x);
    const oq_split stop = share == 1 ? x : oq_point_near(pole, share * oq_split_minus(x, pole));
    if (side ? oq_split_less(stop, ends[1]) : oq_split_less(ends[0], stop))
        ends[side] = stop;
}

static void limit_reach(oq_split ends[2], oq_split pole, double reach) {
    stop_short(ends, pole, oq_point_near(pole, -reach), 1);
    stop_short(ends, pole, oq_point_near(pole, reach), 1);
}

/* Another singular point stays outside the Bernstein ellipse 2 + sqrt 3, as for a graded panel. A
 * long interval keeps its cuts at every scale. */
static void find_room(oq_split ends[2], const oq_integrand *smooth, oq_split pole) {
    const oq_problem *problem = smooth->problem;
    memcpy(ends, smooth->part->range.ends, 2 * sizeof *ends);
    if (oq_is_unbounded(problem) || oq_is_cut_at_every_scale(problem))
        limit_reach(ends, pole, oq_max(OQ_UNBOUNDED_UNIT, fabs(pole.high)) / 3);
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_split at = oq_factor_point(problem, k);
        stop_short(ends, pole, at, oq_is_active(&problem->factors[k]) ? 1.0 / 3 : 1);
        if (oq_is_active(&problem->factors[k]))
            limit_reach(ends, pole, fabs(oq_split_minus(at, pole)));
    }
    for (size_t k = 0; problem->precise && k < problem->precise->cut_count; k++)
        stop_short(ends, pole, problem->precise->cuts[k], 1);
}

/* Returns p(c), and leaves the quotient by x - c in the panel. */
static double complex divide(oq_panel *panel, double tau) {
    const oq_vector p = panel->c;
    const size_t degree = panel->fit.degree;
    panel->c.re[0] = panel->c.im[0] = panel->size = panel->drift = 0;
    const double complex value =
        CMPLX(oq_chebyshev_divide(degree, p.re, tau, panel->c.re),
              oq_chebyshev_divide(p.real ? 0 : degree, p.im, tau, panel->c.im));
    panel->fit.degree -= degree > 0;
    const double inverse = 1 / panel->span.length;
    for (size_t k = 0; k <= panel->fit.degree; k++)
        panel->size += fabs(panel->c.re[k] *= inverse) + fabs(panel->c.im[k] *= inverse);
    panel->fit.noise = 2 * DBL_EPSILON * panel->size;
    return value;
}

/* An error of p gives at most `gain` times itself: pi from beside the pole, twice the logarithm of
 * the degree, and what the longer side has more. Moving the pole moves the logarithms at the ends,
 * and turns the residue. */
static void take_residue(oq_residue *out, oq_panel *panel, const oq_problem *problem) {
    const double of_f = panel->fit.noise + panel->drift, length = panel->span.length;
    const double gain = 12 + fabs(log(out->above / out->below));
    const double moved = oq_input_error(problem, out->pole);
    out->value = divide(panel, out->below / length);
    out->error = gain * (of_f + panel->size * (2 * DBL_EPSILON * length + moved)) +
                 oq_norm1(out->value) * ((moved + panel->phase.near.error) / out->below +
                                         (moved + panel->phase.far.error) / out->above);
    out->error_per_w = 4 * oq_norm1(out->value) * moved;
}

oq_status oq_find_residue(oq_residue *out, oq_panel *quotient, oq_integrand *smooth, oq_split pole,
                          bool *is_found) {
    oq_split ends[2];
    find_room(ends, smooth, pole);
    const double least_reach = oq_max(1e-100, 0x1p-20 * oq_rounded_part(smooth->problem, pole));
    for (size_t tries = 0; tries < MOST_TRIES && !*is_found; tries++) {
        *out = (oq_residue){pole, oq_split_minus(pole, ends[0]), oq_split_minus(ends[1], pole)};
        if (!(oq_min(out->below, out->above) > least_reach))
            break;
        const oq_span span = {ends[0], ends[1], oq_split_minus(ends[1], ends[0]), .power = 1};
        OQ_TRY(oq_panel_fit(quotient, smooth, &span, NULL));
        const double size = quotient->size;
        if (quotient->fit.error == 0 && !quotient->unexplained) {
            take_residue(out, quotient, smooth->problem);
            *is_found = size < most_over_residue * oq_norm1(out->value) && isfinite(out->error);
        }
        limit_reach(ends, pole, oq_max(out->below, out->above) / 3);
    }
    return OQ_OK;
}

/* Ein(z) is the integral of (1 - exp(-t)) / t from 0 to z. */
double complex oq_residue_term(const oq_residue *self, double w, double *error) {
    const double complex lower = w == 0 ? 0 : oq_ein_imaginary(w * self->below),
                         upper = w == 0 ? 0 : oq_ein_imaginary(-w * self->above);
    *error = self->error + fabs(w) * self->error_per_w +
             4 * DBL_EPSILON * oq_norm1(self->value) * (oq_norm1(lower) + oq_norm1(upper));
    return oq_product(self->value, log(self->above / self->below) + (lower - upper));
}
