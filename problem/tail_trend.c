/* The level is the size of the integral from a point on: the mass of an e-fold, over its radians if
 * the phase keeps turning. Each sample doubles d = log_r. So from one to the next, d^-q falls by
 * q bits, and the fall of a power of x doubles. */
#include "problem/tail_trend.h"

#include <stdlib.h>

enum { LEVELS = 4, SIGN_SAMPLES = 24 };

static const double first_log_r = 112;

/* By so many bits does the power 1 / 64 grow over 225 octaves. */
static const log2_size least_growth = 3.5;

bool phase_is_unbounded(tail_view *view) {
    const double scale = arf_is_zero(view->end) ? 0 : -floor(log2_of_arf(view->end));
    const log2_size near = tail_sample_at(view, scale + 2 * first_log_r, true).g;
    return tail_sample_at(view, scale + 4 * first_log_r, true).g > fmax(near, 0) + least_growth;
}

/* An oscillating integrand needs q > 0, and any other q > 1. A fall that dwindles ever faster comes
 * from a floor, or from a power that rises. */
static bool obeys_a_falling_law(const log2_size level[LEVELS], bool oscillates) {
    double fall[LEVELS - 1];
    for (size_t k = 0; k + 1 < LEVELS; k++)
        fall[k] = level[k] - level[k + 1];
    const double earlier = fall[1] - fall[0], later = fall[2] - fall[1], noise = 1e-5;
    if (fabs(later) > noise && fabs(later) > 1.2 * fabs(earlier))
        return later > 0;
    return fall[2] > (oscillates ? 0.04 : 1.02);
}

static bool keeps_its_sign(tail_view *view, double log_r) {
    int sum = 0;
    for (size_t j = 0; j < SIGN_SAMPLES; j++)
        sum += tail_sample_at(view, log_r + 0.3819 * (double)j, false).sign;
    return abs(sum) == SIGN_SAMPLES;
}

tail_trend tail_trend_of(tail_view *view, double log_r, bool with_phase) {
    tail_sample samples[LEVELS];
    const double origin = arf_is_inf(view->end) ? 0 : fmax(log_r, 0);
    const double first =
        arf_is_inf(view->end) ? fmin(fmax(first_log_r, log_r), 2 * first_log_r) : first_log_r;
    for (size_t k = 0; k < LEVELS; k++)
        samples[k] = tail_sample_at(view, origin + ldexp(first, (int)k), with_phase);
    tail_trend trend = {.oscillates = with_phase && !(samples[2].rise < samples[1].rise - 0.5) &&
                                      samples[1].rise != -INFINITY};
    log2_size level[LEVELS];
    size_t count = 0;
    for (; count < LEVELS; count++) {
        const tail_sample *here = &samples[count];
        level[count] = here->mass;
        if (trend.oscillates && here->mass != -INFINITY)
            level[count] -= here->rise + (view->typed->has_bessel_kernel ? here->g / 2 : 0);
        if (isnan(level[count]))
            break;
    }
    /* Where the formulas overflow even in balls, the octaves must speak for themselves. Sizes
     * saturate, so a level that has collapsed need not fall further. */
    trend.falls_clearly =
        count < 2 || level[count - 1] < -1e9 || level[count - 1] < level[count - 2] - 16;
    trend.falls =
        trend.falls_clearly || (count == LEVELS && obeys_a_falling_law(level, trend.oscillates));
    trend.cannot_cancel =
        !trend.falls_clearly &&
        (level[count - 1] > 1e9 || (!trend.oscillates && keeps_its_sign(view, origin + first)));
    return trend;
}
