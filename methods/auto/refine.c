#include "auto/refine.h"

#include "auto/fit/hidden_mass.h"

/* A panel that is not clean is divided to this share of the interval whatever the tolerance,
 * since the flank of a narrow peak looks like a small error. If f has been 0 everywhere, the
 * search goes further. */
static const double search_share = 1.0 / 16, empty_search_share = 1.0 / 256, clean_below = 1e-11;

/* Near the smallest normal double, or a few ulps wide, a panel cannot be divided. */
static const double narrowest = 1e-290, fewest_ulps = 64;

/* A sweep's mesh aims at rounding, since |I| at other frequencies is unknown. If that proves dear,
 * as for a noisy f, it settles for a margin on the tolerance at the highest one. */
enum { SWEEP_PERFECTION_BUDGET = 50000 };
static const double sweep_margin = 1e-3;

static bool is_divisible(const oq_problem *problem, const oq_panel *panel) {
    const oq_precise *precise = problem->precise;
    const bool split = precise && precise->f && (precise->g || !problem->g);
    const double rounded = split ? panel->span.anchor.low : panel->span.anchor.high;
    return !panel->noisy &&
           oq_panel_width(panel) > oq_max(narrowest, fewest_ulps * DBL_EPSILON * fabs(rounded));
}

/* Where the mesh stands. */
typedef struct {
    double allowed;
    double reducible, worst; /* the truncation of the divisible panels, and its largest part */
    double halvable;         /* the part of that which is only rounding */
    double stuck;            /* that of the others */
    double mass;
    size_t most_stuck; /* a leaf, if stuck > 0 */
} progress;

static progress take_stock(oq_mesh *mesh) {
    oq_mesh_sum(mesh);
    progress now = {.allowed = oq_allowed_error(mesh->options, mesh->result),
                    .mass = mesh->range->has_mass_elsewhere ? DBL_MIN : 0};
    if (mesh->for_sweep)
        now.allowed *= mesh->result->evaluations > SWEEP_PERFECTION_BUDGET ? sweep_margin : 0;
    double most_stuck = 0;
    for (size_t index = 0; index < mesh->count; index++) {
        const oq_leaf *leaf = &mesh->leaves[index];
        const double truncation = leaf->part.error.truncation;
        now.mass += leaf->mass;
        if (is_divisible(mesh->problem, &leaf->panel)) {
            now.reducible += truncation;
            now.halvable += mesh->for_sweep ? 0 : leaf->part.error.halvable;
            now.worst = oq_max(now.worst, truncation);
        } else {
            now.stuck += truncation;
            now.most_stuck = truncation > most_stuck ? index : now.most_stuck;
            most_stuck = oq_max(most_stuck, truncation);
        }
    }
    return now;
}

/* The truncation to get below: what the tolerance leaves over. Where it leaves nothing the value
 * is still made as good as the tolerance, or as the amplitude's own errors let it be. */
static double truncation_aim(const oq_error_parts *error, const progress *now) {
    const double left = now->allowed - oq_irreducible_error(error) - now->stuck;
    const double futile = (error->roundoff + error->input + error->declared + now->stuck) / 4;
    return left > 0 ? oq_max(left * (1 - 1e-9), futile / 16)
                    : oq_max(now->allowed / 2, futile) + now->halvable;
}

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
    const double length = oq_range_length(mesh->range);
    if (!oq_is_unbounded(mesh->problem))
        return oq_panel_width(panel) / length;
    const double distance = oq_max(fabs(panel->span.anchor.high), fabs(panel->span.end.high));
    return oq_panel_width(panel) / oq_min(length, oq_max(OQ_UNBOUNDED_UNIT, distance));
}

static bool is_suspect(const oq_mesh *mesh, const oq_leaf *leaf, const progress *now) {
    const oq_panel *panel = &leaf->panel;
    const double share = share_of(mesh, panel);
    if (leaf->low_w_error > 4 * DBL_EPSILON * oq_max(leaf->mass, now->mass * share))
        return true;
    if (oq_is_vouched_for(mesh->problem))
        return false;
    if (panel->unexplained)
        return true;
    if (is_empty(panel) && now->mass < DBL_MIN)
        return share > 1.01 * empty_search_share ||
               !isnan(likely_place(mesh->problem, &panel->span));
    return share > 1.01 * search_share &&
           (is_empty(panel) || panel->fit.rough || panel->phase.rough ||
            panel->fit.error > clean_below * panel->size);
}

/* The middle, but the search of an empty mesh closes in on a likely place 32 times as fast. */
static double where_to_divide(const oq_mesh *mesh, const oq_panel *panel, const progress *now) {
    if (!is_empty(panel) || now->mass >= DBL_MIN ||
        share_of(mesh, panel) > 1.01 * empty_search_share)
        return 0.5;
    const double place = likely_place(mesh->problem, &panel->span);
    if (place == 0 || place == 1)
        return place == 0 ? 1.0 / 32 : 1 - 1.0 / 32;
    return isnan(place) ? 0.5 : oq_min(oq_max(place, 1.0 / 32), 1 - 1.0 / 32);
}

/* Divides every panel that is suspect or has a large share of the error. Clears *busy if there
 * is none, or an obstacle. */
static oq_status refine_once(oq_mesh *mesh, const progress *now, bool *busy) {
    const double aim = truncation_aim(&mesh->error, now);
    const size_t count = mesh->count;
    const double threshold = now->reducible <= aim
                                 ? INFINITY
                                 : oq_min(now->worst, oq_max(now->worst / 64, aim / (double)count));
    *busy = false;
    for (size_t index = 0; index < count; index++) {
        const oq_leaf *leaf = &mesh->leaves[index];
        const bool suspect = is_suspect(mesh, leaf, now);
        if (!(suspect || leaf->part.error.truncation >= threshold) ||
            !is_divisible(mesh->problem, &leaf->panel))
            continue;
        if (!oq_mesh_can_divide(mesh)) {
            mesh->shortfall.obstacle = OQ_OUT_OF_BUDGET;
            mesh->shortfall.unbounded |= suspect;
            continue;
        }
        const bool divergent = oq_seems_divergent(&leaf->panel);
        const double anchor = leaf->panel.span.anchor.high;
        const oq_status status =
            oq_mesh_divide(mesh, index, where_to_divide(mesh, &leaf->panel, now));
        if (status == OQ_NOT_FINITE && divergent) { /* f overflowed on the way into a pole */
            mesh->shortfall = (oq_shortfall){OQ_DIVERGES, true, anchor};
            *busy = false;
            return oq_fail(mesh->result, OQ_OK, "ok");
        }
        OQ_TRY(status);
        *busy = true;
    }
    return OQ_OK;
}

static void name_obstacle(oq_mesh *mesh, const progress *now) {
    if (mesh->for_sweep && now->reducible > mesh->error.roundoff + mesh->error.input + now->stuck) {
        mesh->shortfall.obstacle = OQ_OUT_OF_BUDGET;
    } else if (now->stuck > 0) {
        const oq_panel *stuck = &mesh->leaves[now->most_stuck].panel;
        const bool divergent = oq_seems_divergent(stuck);
        const oq_obstacle obstacle = stuck->noisy ? OQ_NOISY : OQ_TOO_NARROW;
        mesh->shortfall =
            (oq_shortfall){divergent ? OQ_DIVERGES : obstacle, divergent, stuck->span.anchor.high};
    }
}

static oq_status refine(oq_mesh *mesh) {
    if (mesh->problem->factor_count > 0 && oq_range_length(mesh->range) > 0) {
        oq_problem within = *mesh->problem;
        within.from = mesh->range->ends[0].high;
        within.to = mesh->range->ends[1].high;
        OQ_TRY(oq_check_integrable(&within, mesh->result));
    }
    OQ_TRY(oq_mesh_lay_first_panels(mesh));
    progress now = {0};
    for (bool busy = true; busy;) {
        now = take_stock(mesh);
        OQ_TRY(refine_once(mesh, &now, &busy));
    }
    if (mesh->shortfall.obstacle == OQ_NO_OBSTACLE)
        name_obstacle(mesh, &now);
    return OQ_OK;
}

oq_status oq_refine(oq_mesh *mesh) {
    const oq_status status = refine(mesh);
    if (status != OQ_OK) {
        mesh->result->value = (oq_complex){NAN, NAN};
        mesh->result->estimate = NAN;
    } else if (mesh->shortfall.unbounded) {
        mesh->result->estimate = INFINITY;
    }
    return status;
}

oq_status oq_run_mesh(const oq_problem *problem, const oq_range *range, const oq_options *options,
                      oq_result *result) {
    oq_mesh mesh;
    oq_mesh_init(&mesh, problem, range, options, false, result);
    const oq_status status = oq_refine(&mesh);
    oq_mesh_clear(&mesh);
    if (status != OQ_OK || result->estimate <= oq_allowed_error(options, result))
        return status;
    return oq_explain_miss(mesh.shortfall, &mesh.error, oq_has_exact_inputs(problem), result);
}
