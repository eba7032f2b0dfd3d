/* Chooses a panel's forms, and gathers what the error model needs. */
#include "auto/forms/piece.h"

/* The slow form reaches this |kappa|, and from it on the fast form always converges. */
static const double slow_limit = 160;

/* The integral of tau^alpha (|log width| - log tau)^logs bounds that of |weight|, and Gamma's
 * derivatives obey the same bound. */
static void model_weight(oq_error_model *model, const oq_panel_weight *weight) {
    const double scale = weight->scale, power = weight->power, log_width = fabs(weight->log_width);
    double log_power = scale;
    model->mass = scale / power;
    model->far_scale = scale;
    for (size_t m = 1; m <= weight->logs; m++) {
        log_power *= log_width;
        model->mass = (log_power + (double)m * model->mass) / power;
        model->far_scale *= log_width + 1;
    }
    model->near_scale = scale * (power == 1 ? 1 : tgamma(power));
    model->log_scale = log_width + (double)weight->logs / power;
}

static void model_errors(oq_error_model *model, const oq_panel *panel,
                         const oq_panel_weight *weight) {
    const oq_phase *phase = &panel->phase;
    model->size = panel->size;
    model->amplitude_error = panel->fit.error;
    model->straightening_error = 0;
    model->noise = panel->fit.noise;
    model->drift = panel->drift;
    /* A subnormal sample is off by eps DBL_MIN; a product or a weight that underflows, by less than
     * DBL_MIN. */
    const double times =
        oq_max(DBL_EPSILON * model->mass, weight->scale < DBL_MIN ? panel->size : 0);
    model->underflow = panel->size > 0 ? DBL_MIN * oq_max(1, times) : 0;
    model->phase_error = phase->error;
    model->phase_noise = phase->noise;
    model->slope_noise = model->divide_from = INFINITY;
    model->node_error = oq_max(phase->near.error, phase->far.error);
    model->node_size = oq_max(fabs(phase->near.g.high), fabs(phase->far.g.high));
}

static void adopt_straight(oq_piece *piece, const oq_panel *panel, const oq_straight *straight) {
    oq_error_model *model = &piece->model;
    piece->rise = panel->phase.rise;
    model->size *= straight->gain;
    model->drift *= straight->gain;
    model->noise = model->noise * straight->gain + straight->noise;
    model->straightening_error = straight->error;
    if (piece->rise != 0)
        model->slope_noise = panel->phase.slope_noise / (fabs(piece->rise) * straight->least_slope);
}

/* The fast form from the lowest |kappa| at which it is sound, and the slow form below that. */
static bool build_forms(oq_piece *piece, const oq_panel *panel, const oq_straight *straight,
                        double least_w, double most_w) {
    const double rise = fabs(piece->rise);
    /* A singular weight's series cannot beat exp(-kappa). */
    double from = oq_max(least_w, (oq_is_weighted(panel) ? 42 : 6) / rise);
    while (from <= most_w) {
        const bool insist = from * rise >= slow_limit * (1 - 1e-9);
        if (oq_build_fast(&piece->fast, straight, piece->model.size, from * rise, insist)) {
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
    piece->model.amplitude_error = 2 * panel->size + panel->fit.error;
    piece->model.size = piece->model.noise = piece->model.drift = piece->model.straightening_error =
        0;
}

void oq_piece_begin(oq_piece *piece, const oq_panel *panel, const oq_panel_weight *weight) {
    piece->alpha = panel->alpha;
    piece->logs = panel->logs;
    piece->near = panel->phase.near;
    piece->far = panel->phase.far;
    piece->backward = panel->span.length < 0;
    piece->rise = 0;
    piece->fast_from = INFINITY;
    piece->fast.scale = piece->fast.cancellation = 0;
    model_weight(&piece->model, weight);
    model_errors(&piece->model, panel, weight);
}

void oq_piece_add_forms(oq_piece *piece, const oq_panel *panel, const oq_panel_weight *weight,
                        double least_w, double most_w) {
    /* Straightening is the cheaper, but if it leaves an error the other way has none. */
    oq_straight straight;
    const bool monotone = oq_straighten(panel, weight, &straight);
    if ((!monotone || straight.error > 0) &&
        oq_build_slow_curved(&piece->slow, panel, weight, most_w)) {
        if (oq_halving_reduces_noise(&piece->model))
            piece->model.divide_from = OQ_WIDE_PHASE / piece->slow.radius;
        return;
    }
    if (monotone)
        adopt_straight(piece, panel, &straight);
    if (!monotone || !build_forms(piece, panel, &straight, least_w, most_w))
        give_up(piece, panel);
}

void oq_piece_build(oq_piece *piece, const oq_panel *panel, double least_w, double most_w) {
    const oq_panel_weight weight = oq_weight_of(panel);
    oq_piece_begin(piece, panel, &weight);
    oq_piece_add_forms(piece, panel, &weight, least_w, most_w);
}
