/* Chooses a panel's forms, and gathers what the error model needs. */
#include "auto/forms/piece.h"

/* The slow form reaches this |kappa|, and from it on the fast form always converges. */
static const double slow_limit = 160;

static bool is_weighted(const oq_panel *panel) {
    return panel->alpha != 0 || panel->logs > 0;
}

/* The integral of tau^alpha (|log width| - log tau)^logs bounds that of |weight|, and Gamma's
 * derivatives obey the same bound. */
static void bound_weight(oq_bounds *bounds, const oq_panel *panel, const oq_weight *weight) {
    const double scale = weight->p[weight->logs], power = panel->alpha + 1;
    const double log_width =
        panel->logs ? fabs(weight->p[panel->logs - 1] / scale) / (double)panel->logs : 0;
    double mass = 1 / power, log_power = 1;
    bounds->far_scale = scale;
    for (size_t m = 1; m <= panel->logs; m++) {
        log_power *= log_width;
        mass = (log_power + (double)m * mass) / power;
        bounds->far_scale *= log_width + 1;
    }
    bounds->mass = scale > 0 ? scale * mass : 0;
    bounds->far_scale = scale > 0 ? bounds->far_scale : 0;
    bounds->near_scale = scale * (power == 1 ? 1 : tgamma(power));
    bounds->log_scale = scale > 0 ? log_width + (double)panel->logs / power : 0;
}

static void bound_errors(oq_bounds *bounds, const oq_panel *panel) {
    const oq_phase *phase = &panel->phase;
    bounds->size = panel->size;
    bounds->unresolved = panel->fit.error;
    bounds->remapped = 0;
    bounds->noise = panel->fit.noise;
    bounds->drift = panel->drift;
    bounds->underflow = panel->size > 0 ? DBL_MIN * oq_max(1, DBL_EPSILON * bounds->mass) : 0;
    bounds->phase_error = phase->error;
    bounds->phase_noise = phase->noise;
    bounds->slope_noise = INFINITY;
    bounds->end_doubt = oq_max(phase->near.doubt, phase->far.doubt);
    bounds->end_w_doubt = oq_max(phase->near.w_doubt, phase->far.w_doubt);
}

static void adopt_straight(oq_piece *piece, const oq_panel *panel, const oq_straight *straight) {
    oq_bounds *bounds = &piece->bounds;
    piece->rise = piece->far.g - piece->near.g;
    bounds->size *= straight->gain;
    bounds->drift *= straight->gain;
    bounds->noise = bounds->noise * straight->gain + straight->noise;
    bounds->remapped = straight->error;
    if (piece->rise != 0)
        bounds->slope_noise =
            panel->phase.slope_noise / (fabs(piece->rise) * straight->least_slope);
}

/* The fast form from the lowest |kappa| at which it is sound, and the slow form below that. */
static bool build_forms(oq_piece *piece, const oq_panel *panel, const oq_straight *straight,
                        double least_w, double most_w) {
    const double rise = fabs(piece->rise);
    /* A singular weight's series cannot beat exp(-kappa). */
    double from = oq_max(least_w, (is_weighted(panel) ? 42 : 6) / rise);
    while (from <= most_w) {
        const bool insist = from * rise >= slow_limit * (1 - 1e-9);
        if (oq_build_fast(&piece->fast, straight, piece->bounds.size, from * rise, insist)) {
            piece->fast_from = from;
            if (least_w < most_w)
                oq_trim_fast(piece);
            break;
        }
        if (insist)
            return false;
        from = oq_min(2 * from, slow_limit / rise);
    }
    if (least_w < piece->fast_from)
        oq_build_slow(&piece->slow, straight, piece->rise, oq_min(most_w, piece->fast_from));
    return true;
}

static void give_up(oq_piece *piece, const oq_panel *panel) {
    piece->rise = 0;
    piece->fast_from = INFINITY;
    piece->slow = (oq_slow_form){.count = 1};
    piece->bounds.unresolved = 2 * panel->size + panel->fit.error;
    piece->bounds.size = piece->bounds.noise = piece->bounds.drift = piece->bounds.remapped = 0;
}

void oq_piece_build(oq_piece *piece, const oq_panel *panel, double least_w, double most_w) {
    const oq_weight weight = oq_panel_weight(panel);
    piece->alpha = panel->alpha;
    piece->logs = panel->logs;
    piece->near = panel->phase.near;
    piece->far = panel->phase.far;
    piece->backward = panel->side.end < panel->side.anchor;
    piece->rise = 0;
    piece->fast_from = INFINITY;
    piece->slow.centre = piece->slow.radius = piece->fast.scale = piece->fast.cancellation = 0;
    bound_weight(&piece->bounds, panel, &weight);
    bound_errors(&piece->bounds, panel);

    /* Straightening is the cheaper, but if it leaves an error the other way has none. */
    oq_straight straight;
    const bool monotone = oq_straighten(panel, &weight, &straight);
    if ((!monotone || straight.error > 0) &&
        oq_build_slow_curved(&piece->slow, panel, &weight, most_w))
        return;
    if (monotone)
        adopt_straight(piece, panel, &straight);
    if (!monotone || !build_forms(piece, panel, &straight, least_w, most_w))
        give_up(piece, panel);
}
