#include "auto/fit/steps.h"

/* After three divisions, eight panels are rough alike. A few true jumps cannot do that. */
enum { PLATEAU_HALVINGS = 3 };

enum { ZOOM_POINTS = 9, PLATEAU_ZOOMS = 7 };

/* Many jumps that are larger than this share of the values are taken to be meant. */
static const double most_noise = 1.0 / 16;

bool oq_settle_beside_hole(oq_panel *whole, const oq_panel *half) {
    const double error = whole->history.raw_error;
    if (whole->hole != OQ_ZERO_OVER_ZERO || half->hole != OQ_ZERO_OVER_ZERO || whole->unexplained ||
        !(error > 0 && error < 1e-4 * whole->size && half->history.raw_error > 1.5 * error))
        return false;
    whole->fit.noise += oq_min(half->history.raw_error, 4 * error); /* two samples of the noise */
    whole->fit.error = whole->history.raw_error = 0;
    whole->fit.rough = false;
    return true;
}

static double rough_amplitude_error(const oq_panel *panel) {
    return panel->fit.rough ? panel->history.raw_error : 0;
}

static double rough_phase_error(const oq_panel *panel) {
    return panel->phase.rough ? panel->phase.error : 0;
}

/* A rough fit's error is about ten times the size of the noise. */
static bool is_plateau(double whole, double lower, double upper, double scale) {
    return whole > 0 && oq_min(lower, upper) > whole / 8 &&
           oq_max(lower, upper) < 10 * most_noise * scale;
}

/* Zooms in on the largest step of the residual, by 8 each time. At 8^7, a ripple that any budget
 * could resolve is smooth, and its step has vanished. A rounding step has not. */
oq_status oq_is_noise(const oq_panel *panel, oq_integrand *integrand, oq_residual_fn *residuals,
                      double error, size_t zooms, bool *is_noise) {
    *is_noise = false;
    if (!oq_can_afford(integrand->options, zooms * ZOOM_POINTS, integrand->result))
        return OQ_OK;
    double step = 0;
    double low = 0.3, width = 0.4;
    for (size_t zoom = 0; zoom < zooms; zoom++) {
        double tau[ZOOM_POINTS];
        double complex residual[ZOOM_POINTS];
        width /= ZOOM_POINTS - 1;
        for (size_t j = 0; j < ZOOM_POINTS; j++)
            tau[j] = low + width * (double)j;
        OQ_TRY(residuals(panel, integrand, ZOOM_POINTS, tau, residual));
        step = 0;
        for (size_t j = 0; j + 1 < ZOOM_POINTS; j++) {
            if (oq_norm1(residual[j + 1] - residual[j]) > step) {
                step = oq_norm1(residual[j + 1] - residual[j]);
                low = tau[j];
            }
        }
    }
    *is_noise = step > error / 256;
    return OQ_OK;
}

oq_status oq_detect_noise(oq_integrand *integrand, const oq_panel *whole, oq_panel *lower,
                          oq_panel *upper) {
    const oq_history *history = &whole->history;
    const bool in_f =
        is_plateau(rough_amplitude_error(whole), rough_amplitude_error(lower),
                   rough_amplitude_error(upper), oq_max(history->amplitude_scale, whole->size));
    const bool in_g = is_plateau(rough_phase_error(whole), rough_phase_error(lower),
                                 rough_phase_error(upper), history->phase_scale);
    const size_t halvings = in_f || in_g ? history->plateau_halvings + 1 : 0;
    lower->history.plateau_halvings = upper->history.plateau_halvings = halvings;
    if (halvings == 0 || halvings % PLATEAU_HALVINGS != 0)
        return OQ_OK;
    OQ_TRY(oq_is_noise(lower, integrand, in_f ? oq_amplitude_residuals : oq_phase_residuals,
                       in_f ? rough_amplitude_error(lower) : rough_phase_error(lower),
                       PLATEAU_ZOOMS, &lower->noisy));
    upper->noisy = lower->noisy;
    return OQ_OK;
}
