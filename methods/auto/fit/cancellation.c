/* In (1 - cos x) / x^2.5 the difference keeps ever fewer digits towards 0, and below 1e-8 it is 0.
 * The panels there are clean, and wrong. At the edge of that zero the noise is as large as the term
 * that is lost, so the lost mass is the noise's, summed over all the halvings to come. */
#include "auto/fit/steps.h"

/* A rough fit's error up to this share of the values is faint. */
static const double faint = 1e-2;

static const double least_growth = 4, runaway_growth = 100;

/* Faint noise may have only 8^4 steps on a panel, and a finer zoom can fall between them. */
enum { ZOOMS = 4 };

/* The edge may lie in the tip, while the noise beside it is still lower: calibrated, see
 * test_cancellation.c. */
static const double noise_margin = 4;

static double error_mass(const oq_panel *panel) {
    return panel->history.raw_error * pow(oq_panel_width(panel), panel->power);
}

static double rough_mass(const oq_panel *panel) {
    return panel->fit.rough ? error_mass(panel) : 0;
}

static oq_status watch(oq_cancellation *trend, const oq_panel *beside, oq_integrand *integrand) {
    const double error = beside->history.raw_error;
    const double mass = (fabs(beside->c.re[0]) + fabs(beside->c.im[0])) * oq_panel_width(beside);
    /* Away from 0 the rounding of x grows too, but it loses no term. */
    const double grain = 64 * DBL_EPSILON * fabs(beside->span.anchor.high) / oq_panel_width(beside);
    if (!(beside->fit.rough && error < faint * beside->size && error > grain * beside->size) ||
        oq_is_vouched_for(integrand->problem)) {
        trend->halvings = 0;
        return OQ_OK;
    }
    if (trend->halvings++ == 0) {
        trend->first_roughness = error / beside->size;
        trend->first_mass = trend->mass = mass;
        trend->ratio = 0;
        return OQ_OK;
    }
    /* The mean lags where a milder term fades. The last ratio swings, unless the point is an end.
     */
    const double mean = pow(mass / trend->first_mass, 1 / (double)(trend->halvings - 1));
    const double ratio = mass / trend->mass;
    trend->contraction = fabs(ratio - trend->ratio) < ratio / 16 ? oq_max(mean, ratio) : mean;
    trend->mass = mass;
    trend->ratio = ratio;
    if (trend->is_seen || error / beside->size < least_growth * trend->first_roughness)
        return OQ_OK;
    return oq_is_noise(beside, integrand, oq_amplitude_residuals, error, ZOOMS, &trend->is_seen);
}

static void allow_for_loss(oq_panel *panel, const oq_cancellation *trend) {
    const double error =
        noise_margin * trend->noise_mass / pow(oq_panel_width(panel), panel->power);
    panel->fit.error =
        oq_max(panel->history.raw_error, error) / oq_max(1 - trend->contraction, 1e-3);
}

oq_status oq_follow_cancellation(oq_integrand *integrand, oq_panel *lower, oq_panel *upper) {
    oq_panel *tip = error_mass(lower) >= error_mass(upper) ? lower : upper;
    oq_panel *beside = tip == lower ? upper : lower;
    oq_cancellation *trend = &tip->history.cancellation;
    beside->history.cancellation = (oq_cancellation){0};
    if (!trend->is_seen || trend->halvings > 0)
        OQ_TRY(watch(trend, beside, integrand));
    if (!trend->is_seen)
        return OQ_OK;
    trend->noise_mass = oq_max(trend->noise_mass, rough_mass(beside));
    /* What is left of exp(x) - 1 - x is no 0, but grows without end. */
    tip->has_false_zero |= error_mass(tip) <= trend->noise_mass ||
                           error_mass(tip) > runaway_growth * tip->history.envelope;
    allow_for_loss(tip, trend);
    return OQ_OK;
}

oq_status oq_follow_cancellation_outward(oq_cancellation *trend, oq_integrand *integrand,
                                         oq_panel *next) {
    /* Noise that ends while it is faint was not that of the largest term. */
    if (trend->halvings > 0 && !next->fit.rough)
        trend->contraction = oq_min(trend->contraction, 0.75);
    if (!trend->is_seen || trend->halvings > 0)
        OQ_TRY(watch(trend, next, integrand));
    if (!trend->is_seen)
        return OQ_OK;
    trend->noise_mass = oq_max(trend->noise_mass, rough_mass(next));
    /* The tail itself looks into a 0. */
    const double *re = next->values.re, *im = next->values.im;
    const bool goes_on = CMPLX(re[0], im[0]) != 0 && CMPLX(re[OQ_DEGREE], im[OQ_DEGREE]) != 0;
    if (trend->halvings == 0 && goes_on) {
        next->has_false_zero = true;
        next->history.cancellation = *trend;
        allow_for_loss(next, trend);
    }
    if (!next->fit.rough)
        *trend = (oq_cancellation){0};
    return OQ_OK;
}
