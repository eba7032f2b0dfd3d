/* A suspect panel is divided whatever its error is said to be:
 * 1. in a plan, one that would not be good enough at some other frequency;
 * 2. one with a sample that its polynomials do not explain, as on the flank of a peak;
 * 3. while f has been 0 everywhere, one that is wide, or lies where the mass is likeliest;
 * 4. a wide one that is not clean, since the flank of a narrow peak looks like a small error.
 * A caller who vouches for the cuts is spared the last three. */
#include "auto/driver.h"
#include "auto/forms/single.h"

/* How wide is wide, in 4 and in 3, as a share of the interval. With the first, 33 points see a
 * Gaussian whose flank leaves a trace on the whole. A clean fit errs by less than the last. */
static const double search_share = 1.0 / 16, empty_search_share = 1.0 / 256, clean_below = 1e-11;

/* A cube grows less than this over a tail's first panel, so lower powers are not looked at. */
static const double most_outweighing = 64;

/* The mass of an f that has been 0 at every sample is likeliest next to a limit, a marked point or
 * 0. This gives the tau of such a place in the span, or NaN. */
static double likely_place(const oq_problem *problem, const oq_span *span) {
    if (span->singularity.marked || span->anchor.high == problem->from || span->anchor.high == 0)
        return 0;
    if (span->end.high == problem->to || span->end.high == 0)
        return 1;
    return (span->anchor.high < 0) != (span->end.high < 0) ? -span->anchor.high / span->length
                                                           : NAN;
}

/* Subnormal values have too few digits to show whether they are resolved. */
static bool is_empty(const oq_panel *panel) {
    return panel->size < DBL_MIN;
}

/* Of the range; or, on an infinite interval, of the first panel at that distance from 0. */
static double share_of(const oq_mesh *mesh, const oq_panel *panel) {
    const double length = oq_range_length(&mesh->range);
    if (!oq_is_unbounded(mesh->integrand.problem))
        return oq_panel_width(panel) / length;
    const double distance = oq_max(fabs(panel->span.anchor.high), fabs(panel->span.end.high));
    return oq_panel_width(panel) / oq_min(length, oq_max(OQ_UNBOUNDED_UNIT, distance));
}

/* Whether the fit's error could show at some w beside the rounding of the first panel that this
 * one came from. Its integral may be smaller than its mass by as many times as it has radians.
 * Beside a stationary point, even the rounding of a wide panel would show. */
static bool is_above_own_rounding(const oq_problem *problem, const oq_panel *panel) {
    const oq_history *first = &panel->history;
    const double w = fabs(problem->w);
    const double radians = 1 + w * (problem->g ? first->phase_scale : first->first_width);
    const double error = panel->fit.error + panel->size * chord(w * panel->phase.error);
    if (oq_phase_radians(&panel->phase, w) > OQ_WIDE_PHASE && oq_is_stationary(&panel->phase))
        return true;
    /* Where g nearly vanishes, as sqrt(x^2 + 1e-26) does, Y and H need it to its own rounding. */
    const double least_g = fabs(panel->phase.near.g.high), rise = fabs(panel->phase.rise);
    if (panel->span.singularity.marked && 16 * panel->phase.noise < least_g &&
        panel->phase.noise > OQ_MOST_PLAN_NOISE * least_g && least_g < rise)
        return true;
    /* Far from 0, a last trace of truncation can pass for noise. One halving tells them apart. */
    if (panel->fit.noise > OQ_MOST_PLAN_NOISE * panel->size &&
        oq_panel_width(panel) == first->first_width)
        return true;
    return error * radians * (oq_panel_width(panel) / first->first_width) >
           oq_max(DBL_EPSILON * first->amplitude_scale, DBL_MIN * radians);
}

/* A polynomial errs relative to its largest value. That is too much where f falls steeply while its
 * weight rises, as in exp(-x^2) x^10, or under a Bessel function of a high order at a low w. */
static bool is_outweighed(const oq_panel *panel, double growth) {
    const double ends[] = {fabs(panel->phase.near.g.high), fabs(panel->phase.far.g.high)};
    const size_t outer = ends[1] > ends[0], at = outer ? OQ_DEGREE : 0;
    return growth > 3 && !is_empty(panel) &&
           fabs(panel->values.re[at]) + fabs(panel->values.im[at]) <
               panel->size / most_outweighing &&
           growth * log(ends[outer] / ends[!outer]) > log(most_outweighing);
}

bool oq_is_suspect(const oq_run *run, const oq_mesh *mesh, const oq_leaf *leaf) {
    const oq_panel *panel = &leaf->panel;
    const bool is_clean = !is_empty(panel) && !panel->fit.rough && !panel->phase.rough &&
                          !(panel->fit.error > clean_below * panel->size);
    if (leaf->is_closed || (is_clean && !panel->unexplained && run->purpose == OQ_FOR_ONE_W))
        return false;
    const double share = share_of(mesh, panel);
    if (leaf->low_w_error > 4 * DBL_EPSILON * oq_max(leaf->mass, mesh->mass_so_far * share))
        return true;
    if (run->purpose == OQ_FOR_POLYNOMIALS && mesh->integrand.evaluations <= OQ_PERFECTION_BUDGET &&
        (is_above_own_rounding(mesh->integrand.problem, panel) ||
         is_outweighed(panel, run->growth)))
        return true;
    if (oq_is_vouched_for(mesh->integrand.problem))
        return false;
    if (panel->unexplained)
        return true;
    if (is_empty(panel) && mesh->mass_so_far < DBL_MIN)
        return share > 1.01 * empty_search_share ||
               !isnan(likely_place(mesh->integrand.problem, &panel->span));
    return share > 1.01 * search_share && !is_clean;
}

/* The middle, but the search of an empty mesh closes in on a likely place 32 times as fast. */
double oq_where_to_divide(const oq_mesh *mesh, const oq_panel *panel) {
    if (!is_empty(panel) || mesh->mass_so_far >= DBL_MIN ||
        share_of(mesh, panel) > 1.01 * empty_search_share)
        return 0.5;
    const double place = likely_place(mesh->integrand.problem, &panel->span);
    if (place == 0 || place == 1)
        return place == 0 ? 1.0 / 32 : 1 - 1.0 / 32;
    return isnan(place) ? 0.5 : oq_min(oq_max(place, 1.0 / 32), 1 - 1.0 / 32);
}
