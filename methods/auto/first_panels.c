#include "auto/first_panels.h"

/* On a panel from d to 64 d, the first five of 33 points lie within 4 d. So a feature at a
 * distance d, and about as wide, shows in them. */
static const double scale_step = 64;

bool oq_is_cut_at_every_scale(const oq_problem *problem) {
    return problem->to - problem->from >= 4 * scale_step && !oq_is_unbounded(problem) &&
           !oq_is_vouched_for(problem);
}

oq_first_panels oq_first_panels_begin(const oq_problem *problem, const oq_range *range,
                                      const oq_tail tails[2], oq_split low, oq_split high) {
    const oq_precise *precise = problem->precise;
    return (oq_first_panels){problem,
                             range,
                             tails,
                             low,
                             high,
                             .cuts = precise ? precise->cuts : NULL,
                             .cut_count = precise ? precise->cut_count : 0,
                             .every_scale = oq_is_cut_at_every_scale(problem)};
}

/* A graded panel may be so much wider, rather than leave a sliver, whose points are rounded by more
 * of its width. The ellipse of graded_width is then 3.3, and 3.3^-32 is still below rounding. */
static const double most_stretch = 1.25;

static void stop_at(oq_split cut, oq_split low, oq_split *top) {
    if (oq_split_less(low, cut) && oq_split_less(cut, *top))
        *top = cut;
}

/* The mass of a long interval is usually near an end or 0, at a scale that its length does not
 * show. So it is cut at 64, 64^2, ... from each of the three. */
static void stop_at_each_scale(const oq_problem *problem, oq_split low, oq_split *top) {
    const double origins[] = {problem->from, problem->to, 0};
    const size_t count = problem->from < 0 && problem->to > 0 ? 3 : 2;
    for (size_t k = 0; k < count; k++) {
        double distance = scale_step;
        while (distance <= (problem->to - problem->from) / 4) {
            if (distance > 1e-10 * fabs(origins[k])) { /* or doubles could not sample it */
                stop_at((oq_split){origins[k] - distance, 0}, low, top);
                stop_at((oq_split){origins[k] + distance, 0}, low, top);
            }
            if (origins[k] == 0)
                stop_at((oq_split){0, 0}, low, top);
            distance *= scale_step;
        }
    }
}

static oq_split next_cut(oq_first_panels *walk) {
    const oq_problem *problem = walk->problem;
    oq_split top = walk->high;
    for (const oq_tail *tail = walk->tails; tail < walk->tails + 2; tail++)
        for (size_t k = 0; oq_is_tail(tail) && k < tail->cut_count; k++)
            stop_at(tail->cuts[k], walk->low, &top);
    for (size_t k = 0; k < problem->factor_count; k++)
        stop_at(oq_factor_point(problem, k), walk->low, &top);
    for (; walk->cut_count > 0 && !oq_split_less(walk->low, *walk->cuts); walk->cut_count--)
        walk->cuts++;
    if (walk->cut_count > 0)
        stop_at(*walk->cuts, walk->low, &top);
    if (walk->every_scale)
        stop_at_each_scale(problem, walk->low, &top);
    return top;
}

/* A panel is at most twice as wide as its distance from a singular point, down to a width of
 * `unit`. That point then lies outside the Bernstein ellipse 2 + sqrt 3, and 3.73^-32 is below
 * rounding. */
static double graded_width(oq_split origin, double unit, oq_split low) {
    if (!isfinite(origin.high))
        return INFINITY;
    const double ahead = oq_split_minus(origin, low);
    return ahead <= 0 ? oq_max(unit, -2 * ahead) : ahead <= unit ? ahead : ahead - ahead / 3;
}

/* The widest panel from `low` that is graded towards every factor, except those on its ends. */
static double widest_from(const oq_problem *problem, oq_split low, oq_split top) {
    double width = INFINITY;
    for (size_t k = 0; k < problem->factor_count; k++) {
        const oq_split at = oq_factor_point(problem, k);
        if (oq_is_active(&problem->factors[k]) && !oq_split_equal(at, low) &&
            !oq_split_equal(at, top))
            width = oq_min(width, graded_width(at, 0, low));
    }
    return width;
}

/* An infinite interval is graded about 0, and about a finite limit that is far from 0. */
static double widest_by_grading(const oq_first_panels *walk, oq_split low) {
    const oq_problem *problem = walk->problem;
    double width = oq_min(graded_width(walk->range->origins[0], 0, low),
                          graded_width(walk->range->origins[1], 0, low));
    if (!oq_is_unbounded(problem))
        return width;
    width = oq_min(width, graded_width((oq_split){0, 0}, OQ_UNBOUNDED_UNIT, low));
    const double limit = isinf(problem->from) ? problem->to : problem->from;
    if (fabs(limit) > scale_step && !oq_is_vouched_for(problem))
        width = oq_min(width, graded_width((oq_split){limit, 0},
                                           oq_max(scale_step, 1e-10 * fabs(limit)), low));
    return width;
}

bool oq_is_one_panel(const oq_problem *problem, const oq_range *range) {
    return (problem->factor_count == 0 ||
            (problem->factor_count == 1 &&
             oq_split_equal(oq_factor_point(problem, 0), range->ends[0]))) &&
           !(problem->precise && problem->precise->cut_count > 0) &&
           problem->to - problem->from < 4 * scale_step && isnan(range->origins[0].high) &&
           isnan(range->origins[1].high) && oq_split_less(range->ends[0], range->ends[1]);
}

bool oq_next_first_panel(oq_first_panels *walk, oq_span *span) {
    const oq_problem *problem = walk->problem;
    const oq_split low = walk->low;
    if (!oq_split_less(low, walk->high))
        return false;
    const oq_split top = next_cut(walk);
    const bool from_mark = oq_span_from(problem, low, low).singularity.marked;
    const bool to_mark = oq_span_from(problem, top, top).singularity.marked;
    const double room = oq_split_minus(top, low);
    const double graded = widest_by_grading(walk, low);
    double width =
        oq_min(widest_from(problem, low, top), graded * most_stretch < room ? graded : INFINITY);
    /* Short of a marked top, it keeps its distance from that as well. */
    if (to_mark && (from_mark || width < room))
        width = oq_min(width, from_mark ? room / 2 : room * 2 / 3);
    walk->low = top;
    if (width < room)
        stop_at(oq_point_near(low, width), low, &walk->low);
    const bool backward = to_mark && oq_split_equal(walk->low, top);
    *span = oq_span_from(problem, backward ? top : low, backward ? low : walk->low);
    return true;
}
