/* With u = (x - pole) / radius, the integrand is F(u) weight(|u|) / u, where the weight holds the
 * logarithms and powers on the pole. F is interpolated across the window. Its even terms cancel,
 * and for an odd k, T_k(u) / u is a polynomial whose moments are known. */
#include "auto/closures/pole_window.h"

#include "auto/fit/input_error.h"
#include "auto/forms/single.h"
#include "auto/forms/tally.h"

/* Each try quarters the window, so these reach 2^-128 of the first. */
enum { MOST_TRIES = 64 };

/* exp(i w g) is then a polynomial of degree 32 to rounding, with room left for f. */
static const double most_radians = 2;

typedef struct {
    const oq_problem *problem;
    oq_integrand *smooth; /* without the factors on the pole */
    oq_span side;         /* from the pole on: it has those factors */
} window;

bool oq_next_pole(const oq_problem *problem, oq_split *pole, oq_split high) {
    const oq_split low = *pole;
    *pole = high;
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_split at = oq_factor_point(problem, k);
        if (problem->factors[k].kind == OQ_POLE && oq_split_less(low, at) &&
            oq_split_less(at, *pole))
            *pole = at;
    }
    return oq_split_less(*pole, high);
}

static double distance_between(oq_split pole, oq_split x) {
    return isinf(x.high) || oq_split_equal(pole, x) ? INFINITY : fabs(oq_split_minus(x, pole));
}

/* A window keeps clear of the ends and of every other factor, and stays within the pole's cells. */
static double room_about(const oq_problem *problem, const oq_range *range, oq_split pole) {
    double room =
        oq_min(distance_between(pole, range->ends[0]), distance_between(pole, range->ends[1]));
    if (oq_is_unbounded(problem))
        room = oq_min(room, oq_max(OQ_UNBOUNDED_UNIT, fabs(pole.high)));
    for (size_t k = 0; k < problem->factor_count; k++)
        room = oq_min(room, distance_between(pole, oq_factor_point(problem, k)));
    /* Another window may take the half beyond; a cut may be the window's own end. */
    room /= 3;
    for (size_t k = 0; problem->precise && k < problem->precise->cut_count; k++)
        room = oq_min(room, distance_between(pole, problem->precise->cuts[k]));
    return room;
}

/* moment[k] = the integral over [-1, 1] of T_k(u) weight(|u|) / u, for odd k. Since
 * T_k / u = 2 T_(k-1) - T_(k-2) / u and T_2m(u) = T_m(2 u^2 - 1), the variable u^2 gives them. */
static void odd_moments(const window *self, double radius, double moment[OQ_POINTS]) {
    const oq_singularity on_pole = self->side.singularity;
    const oq_panel_weight in_square = {ldexp(pow(radius, on_pole.alpha), -(int)on_pole.logs),
                                       (on_pole.alpha - 1) / 2, self->side.power / 2,
                                       2 * log(radius), on_pole.logs};
    double even[OQ_DEGREE / 2];
    oq_panel_weight_moments(&in_square, OQ_DEGREE / 2, even);
    moment[1] = even[0];
    for (size_t k = 3; k < OQ_POINTS; k += 2)
        moment[k] = 2 * even[k / 2] - moment[k - 2];
}

/* F, but for the constant turn at the panel's anchor. */
static void fit_turned(const oq_panel *panel, double w, oq_vector *c) {
    double angle[OQ_POINTS];
    oq_vector values = {.real = panel->values.real && w == 0};
    oq_series_values(panel->phase.degree, panel->phase.c, OQ_POINTS, oq_panel_points, angle);
    for (size_t j = 0; j < OQ_POINTS; j++) {
        const double complex value =
            CMPLX(panel->values.re[j], panel->values.im[j]) * oq_cis(w * angle[j]);
        values.re[j] = creal(value);
        values.im[j] = cimag(value);
    }
    oq_fit_vector(&values, c);
}

/* The height of a peak that only the sample on the pole has seen. Its odd part is unknown. */
static double spike_on_pole(const oq_vector *values) {
    double steps[4];
    for (size_t k = 0, j = OQ_DEGREE / 2 - 2; k < 4; k++, j++)
        steps[k] =
            fabs(values->re[j + 1] - values->re[j]) + fabs(values->im[j + 1] - values->im[j]);
    const double height = oq_min(steps[1], steps[2]);
    return height > 1000 * oq_max(steps[0], steps[3]) ? height : 0;
}

/* In a tiny window away from 0, the rounding of x cannot be told from a cusp or a jump of f. */
static bool is_tiny(const window *self, double radius) {
    return radius < 0x1p-26 * oq_rounded_part(self->problem, self->side.anchor);
}

static oq_window integrate_panel(const window *self, const oq_panel *panel) {
    const oq_problem *problem = self->problem;
    const frequency at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    oq_window found = {oq_panel_width(panel) / 2, .ends = {panel->span.anchor, panel->span.end}};
    double moment[OQ_POINTS], gain = 0, tail = 0;
    oq_vector c;
    odd_moments(self, found.radius, moment);
    fit_turned(panel, at.w, &c);
    for (size_t k = 1; k < OQ_POINTS; k += 2) {
        found.value += CMPLX(c.re[k], c.im[k]) * moment[k];
        gain += fabs(moment[k]);
        tail = k + 6 > OQ_DEGREE ? oq_max(tail, fabs(c.re[k]) + fabs(c.im[k])) : 0;
    }
    const oq_phase *phase = &panel->phase;
    const double noise = panel->fit.noise + panel->size * at.size * phase->noise;
    const double believed_noise =
        is_tiny(self, found.radius) ? oq_min(noise, 64 * DBL_EPSILON * panel->size) : noise;
    /* Only the odd part of F need be resolved; coefficients that fall like 1 / k^2 leave n tails.
     */
    const double spike = spike_on_pole(&panel->values);
    const double misfit = panel->unexplained
                              ? panel->fit.error + panel->size * at.size * phase->error
                          : spike > 64 * DBL_EPSILON * panel->size ? spike
                          : tail > believed_noise                  ? OQ_DEGREE * tail
                                                                   : 0;
    found.truncation = misfit * gain / 4;
    found.is_rough = misfit > 1e-6 * panel->size;
    /* Noise gives each coefficient a quarter of its size. An error of the angle turns all of it,
     * and moving the pole turns the residue, which is of the size of a moment. */
    const double angle_error =
        at.size * phase->near.error + at.error * fabs(phase->near.g.high) +
        at.size * oq_input_error(problem, self->side.anchor) * fabs(phase->rise) / found.radius;
    found.roundoff = gain * (noise / 2 + panel->drift / 4) +
                     oq_norm1(found.value) * (4 * DBL_EPSILON + chord(angle_error));
    const pair turn = rotation(&at, phase->near.g);
    found.value *= CMPLX(turn.re, turn.im);
    return found;
}

/* The window shrinks until F is resolved, or its error no longer falls. */
static oq_status shrink(const window *self, double radius, oq_window *best) {
    const oq_split pole = self->side.anchor;
    const double narrowest = oq_max(1e-290, 0x1p-44 * oq_rounded_part(self->problem, pole));
    if (!self->problem->g && radius * fabs(self->problem->w) > most_radians)
        radius = ldexp(1, ilogb(most_radians / self->problem->w));
    oq_window first = {0};
    for (size_t tries = 0; tries < MOST_TRIES && radius >= narrowest; tries++) {
        const oq_span span = {oq_split_add(pole, -radius), oq_split_add(pole, radius), 2 * radius,
                              .power = 1};
        oq_panel panel;
        OQ_TRY(oq_panel_fit(&panel, self->smooth, &span, NULL));
        const double radians = oq_phase_radians(&panel.phase, self->problem->w);
        if (radians > most_radians) {
            radius = ldexp(radius, ilogb(oq_max(most_radians / radians, 0x1p-32)));
            continue;
        }
        const oq_window found = integrate_panel(self, &panel);
        first = first.radius > 0 ? first : found;
        if (found.truncation + found.roundoff < (best->truncation + best->roundoff) / 2 ||
            found.truncation == 0)
            *best = found;
        if (found.truncation <= oq_max(found.roundoff, DBL_EPSILON * panel.history.amplitude_scale))
            break;
        radius /= 4;
    }
    /* An odd part like |x - c|^p has 1 / p of its size as its integral, mostly inside the nodes. */
    if (best->is_rough && best->radius < first.radius)
        best->truncation *= oq_max(1, log(first.radius / best->radius) /
                                          log(first.truncation / best->truncation) / 2);
    return OQ_OK;
}

static void integrate_wide(oq_window *out, const oq_problem *problem, const oq_residue *residue,
                           const oq_panel *quotient) {
    const frequency at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    oq_piece piece;
    outcome part;
    oq_evaluate_once(&part, &piece, quotient, &at, NULL);
    const piece_ends ends = ends_of(&piece);
    tally total = {0};
    tally_add(&total, &at, &part, &ends, rotation(&at, ends.lower.g));
    double error;
    const double complex term = oq_residue_term(residue, at.w, &error);
    tally_add_at(&total, &at, (pair){creal(term), cimag(term)}, error, residue->pole);
    const pair sum = tally_finish(&total, &at);
    *out = (oq_window){.value = CMPLX(sum.re, sum.im),
                       .truncation = total.error.truncation,
                       .roundoff = total.error.roundoff + total.error.input + total.error.phase,
                       .ends = {quotient->span.anchor, quotient->span.end},
                       .is_wide = true};
}

static oq_status integrate(const window *self, double room, oq_window *out, oq_pole_piece *kept) {
    oq_residue residue;
    oq_panel quotient;
    bool is_wide = false;
    if (!self->problem->g && !oq_is_singular(self->side.singularity))
        OQ_TRY(oq_find_residue(&residue, &quotient, self->smooth, self->side.anchor, &is_wide));
    if (!is_wide)
        return shrink(self, ldexp(1, ilogb(room)), out);
    integrate_wide(out, self->problem, &residue, &quotient);
    if (kept) {
        kept->residue = residue;
        oq_piece_build(&kept->quotient, &quotient, 0, self->problem->w);
    }
    return OQ_OK;
}

oq_status oq_integrate_about_pole(oq_window *out, oq_pole_piece *kept, oq_integrand *integrand,
                                  oq_split pole) {
    const oq_problem *problem = integrand->problem;
    oq_result *result = integrand->result;
    const window self = {problem, integrand, oq_span_from(problem, pole, pole)};
    if (self.side.power <= 0)
        return oq_exponents_diverge(result, pole.high);
    const oq_factor *given = problem->factors;
    oq_problem smooth = *problem;
    oq_factor *others = malloc(problem->factor_count * sizeof *others);
    if (!others)
        return oq_out_of_memory(result);
    size_t order = 0;
    for (size_t k = 0; k < problem->factor_count; k++) {
        const bool is_on_pole = oq_split_equal(oq_factor_point(problem, k), pole);
        others[k] = is_on_pole ? (oq_factor){OQ_POWER, pole.high, 0} : given[k];
        order += is_on_pole && given[k].kind == OQ_POLE;
    }
    const double room = room_about(problem, &integrand->part->range, pole);
    *out = (oq_window){.truncation = INFINITY};
    smooth.factors = others;
    integrand->problem = &smooth;
    const oq_status status =
        order > 1
            ? oq_fail_at(result, OQ_DIVERGENT, "a double pole has no principal value", pole.high)
            : integrate(&self, room, out, kept);
    integrand->problem = problem;
    free(others);
    OQ_TRY(status);
    if (out->truncation == INFINITY)
        return oq_fail_at(result, OQ_ROUNDING,
                          "too few doubles lie within a wavelength of this pole, or between it and "
                          "the next cut: shift x so that it is 0",
                          pole.high);
    /* Smaller windows did no better: the odd part of f does not vanish at the pole. */
    if (out->is_rough && out->radius > room / 64 && !is_tiny(&self, out->radius))
        return oq_fail_at(result, OQ_DIVERGENT,
                          "there is no principal value: f jumps or is singular at this pole",
                          pole.high);
    return OQ_OK;
}
