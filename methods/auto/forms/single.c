#include "auto/forms/single.h"

#include "auto/forms/asymptotic_form.h"
#include "numerics/chebyshev.h"

/* Up to so many radians either way, a change of variable would not give a smaller estimate. */
static const double few_radians = 8;

/* Beyond them, Gauss's rule is still the quickest, and is taken where the tolerance has room. */
static const double least_rtol_for_choice = 1e-12;

/* No asymptotic form converges below this. */
static const double many_radians = 300;

/* The most points of a narrow panel: it spans about as much phase as a slow form can. */
enum { WIDE_RULE = 64 };

bool oq_is_stationary(const oq_phase *phase) {
    double slope[OQ_POINTS + 1], ends[2];
    oq_chebyshev_derivative(phase->degree, phase->c, slope);
    oq_chebyshev_ends(phase->degree - 1, slope, ends);
    const double ratio = ends[0] / ends[1];
    return !(ratio > OQ_LEAST_SLOPE_RATIO && ratio < 1 / OQ_LEAST_SLOPE_RATIO);
}

static bool is_affordable(const outcome *wide, const oq_error_model *model, const frequency *at,
                          const oq_options *tolerance) {
    if (!tolerance)
        return false;
    const double size = oq_max(fabs(wide->near.re), fabs(wide->near.im));
    const double turned = 2 * size * (at->size * model->node_error + at->error * model->node_size);
    return 2 * (wide->error.truncation + turned) <=
           oq_max(tolerance->atol / 16, tolerance->rtol * size);
}

static bool by_gauss(outcome *out, oq_piece *piece, const oq_panel *panel, const frequency *at,
                     double radians, const oq_options *tolerance) {
    const bool is_linear = panel->phase.degree == 1;
    const bool is_by_choice =
        radians > few_radians && (is_linear || !oq_is_stationary(&panel->phase));
    /* A straight phase has a quicker form, unless that cancels: below the degree, in radians. */
    if (oq_is_weighted(panel) ||
        (is_by_choice && !(tolerance && tolerance->rtol >= least_rtol_for_choice &&
                           (!is_linear || radians <= (double)panel->fit.degree))))
        return false;
    const size_t points = oq_gauss_points(panel, at->w);
    if (points == 0 || (points > WIDE_RULE && !tolerance))
        return false;
    const double complex value = oq_panel_width(panel) * oq_gauss_integral(panel, at->w, points);
    oq_error_model *model = &piece->model;
    /* Each angle is rounded, but in no common direction: a quarter of the worst case. */
    model->noise += DBL_EPSILON / 4 * radians * model->size;
    piece->rise = is_linear ? panel->phase.rise : 0;
    if (!is_linear && (points > WIDE_RULE || oq_halving_reduces_noise(model)))
        model->divide_from = at->size * OQ_WIDE_PHASE / radians;
    *out = (outcome){
        {creal(value), cimag(value)}, {0, 0}, estimate_piece(piece, at, wavelength_of(piece, at))};
    if (is_by_choice && !is_linear)
        return out->error.roundoff + out->error.input + out->error.phase + out->error.halvable <=
               tolerance->rtol / 256 * pair_size(out->near);
    return points <= WIDE_RULE || is_affordable(out, model, at, tolerance);
}

/* There, every error of f counts in full against Fresnel's integral. An error of g' moves the
 * point, and by Bernstein's or Markov's inequality changes the curvature. A smaller panel may
 * reduce each of these: even the rounding of f, where f is small at the point. */
static void add_stationary_errors(error_terms *error, const oq_asymptotic_form *form,
                                  const oq_panel *panel, const oq_error_model *model,
                                  const frequency *at) {
    const oq_phase *phase = &panel->phase;
    const double n = (double)phase->degree, place = form->place, part = form->fresnel * model->size;
    const double steepness = oq_min(2 * n * n, n / sqrt(place * (1 - place)));
    const double of_f =
        form->fresnel * 2 * (model->noise + model->drift) + part * DBL_EPSILON * (8 + form->gross);
    const double moved = (form->slope_there + phase->slope_noise) / form->curvature;
    double reducible = of_f + part * steepness * phase->slope_noise / form->curvature +
                       2 * model->mass * model->size * moved;
    /* Inside, g is known only from its polynomial. */
    if (place > 0 && place < 1)
        reducible += part * chord(at->size * (2 * phase->noise + model->node_error) +
                                  at->error * model->node_size +
                                  4 * DBL_EPSILON * oq_phase_radians(phase, at->size));
    error->truncation += reducible;
}

/* The ends are judged as a fast form whose phase has their least slope. */
static bool by_asymptotics(outcome *out, oq_piece *piece, const oq_panel *panel,
                           const oq_panel_weight *weight, const frequency *at,
                           const oq_options *tolerance) {
    oq_asymptotic_form form;
    if (!oq_build_asymptotic(&form, panel, weight, at->w))
        return false;
    piece->rise = form.least_slope;
    piece->fast_from = 0;
    piece->fast.scale = at->size * form.least_slope;
    piece->fast.cancellation = form.gross;
    piece->model.slope_noise = panel->phase.slope_noise / form.least_slope;
    *out = (outcome){{creal(form.near), cimag(form.near)},
                     {creal(form.far), cimag(form.far)},
                     estimate_piece(piece, at, wavelength_of(piece, at))};
    out->error.truncation += form.truncation;
    if (form.fresnel > 0)
        add_stationary_errors(&out->error, &form, panel, &piece->model, at);
    return form.place == 0 || form.place == 1 || is_affordable(out, &piece->model, at, tolerance);
}

void oq_evaluate_once(outcome *out, oq_piece *piece, const oq_panel *panel, const frequency *at,
                      const oq_options *tolerance) {
    const oq_panel_weight weight = oq_weight_of(panel);
    oq_piece_begin(piece, panel, &weight);
    const double radians = oq_phase_radians(&panel->phase, at->size);
    if (radians < many_radians
            ? by_gauss(out, piece, panel, at, radians, tolerance)
            : panel->phase.degree > 1 && by_asymptotics(out, piece, panel, &weight, at, tolerance))
        return;
    if (panel->phase.degree > 1) /* an attempt may have changed it */
        oq_piece_begin(piece, panel, &weight);
    oq_piece_add_forms(piece, panel, &weight, at->size, at->size);
    *out = evaluate_piece(piece, at);
}
