#include "auto/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "auto/first_panels.h"

/* A panel that is not clean is divided to this share of the interval whatever the tolerance,
 * since the flank of a narrow peak looks like a small error. If f has been 0 everywhere, the
 * search goes further. */
static const double search_share = 1.0 / 16, empty_search_share = 1.0 / 256,
                    likely_search_share = 0x1p-64, clean_below = 1e-11;

/* Near the smallest normal double, or a few ulps wide, a panel cannot be divided. */
static const double narrowest = 1e-290, fewest_ulps = 64;

/* A sweep's mesh aims at rounding, since |I| at other frequencies is unknown. If that proves dear,
 * as for a noisy f, it settles for a margin on the tolerance at the highest one. */
enum { SWEEP_PERFECTION_BUDGET = 50000 };
static const double sweep_margin = 1e-3;

enum { MOST_PANEL_EVALUATIONS = OQ_POINTS + 1 }; /* one more beside a hole */

void oq_mesh_clear(oq_mesh *mesh) {
    if (mesh->leaves != mesh->first_leaves)
        free(mesh->leaves);
}

static oq_status make_room(oq_mesh *mesh) {
    if (mesh->count < mesh->capacity)
        return OQ_OK;
    const bool first = mesh->leaves == mesh->first_leaves;
    const size_t capacity = first ? 64 : 2 * mesh->capacity;
    oq_leaf *grown = realloc(first ? NULL : mesh->leaves, capacity * sizeof *grown);
    if (!grown)
        return oq_out_of_memory(mesh->result);
    if (first)
        memcpy(grown, mesh->first_leaves, sizeof mesh->first_leaves);
    mesh->leaves = grown;
    mesh->capacity = capacity;
    return OQ_OK;
}

static oq_status evaluate_leaf(const oq_mesh *mesh, oq_leaf *leaf) {
    oq_piece piece;
    oq_piece_build(&piece, &leaf->panel, mesh->at.size, mesh->at.size);
    leaf->ends = ends_of(&piece);
    leaf->part = evaluate_piece(&piece, &mesh->at);
    leaf->turn = rotation(&mesh->at, leaf->ends.lower.g);
    /* The error of straightening is worst at low frequency, where nothing discounts it. */
    leaf->low_w_error = mesh->for_sweep ? piece.bounds.remapped * piece.bounds.mass : 0;
    leaf->mass = leaf->panel.size * piece.bounds.mass;
    if (!isfinite(pair_size(leaf->part.near) + pair_size(leaf->part.far) + leaf->part.truncation +
                  leaf->turn.re))
        return oq_fail_at(mesh->result, OQ_NOT_FINITE, "the integrand or w g overflows a double",
                          leaf->panel.side.anchor);
    return OQ_OK;
}

static oq_status fill_leaf(const oq_mesh *mesh, oq_leaf *leaf, oq_side side,
                           const oq_panel *parent) {
    OQ_TRY(oq_panel_fit(&leaf->panel, mesh->problem, side, parent, mesh->result));
    return evaluate_leaf(mesh, leaf);
}

static bool can_afford(const oq_mesh *mesh, size_t panels) {
    return mesh->result->evaluations + panels * MOST_PANEL_EVALUATIONS <=
           mesh->options->max_evaluations;
}

static oq_status lay_first_panels(oq_mesh *mesh) {
    const oq_problem *problem = mesh->problem;
    for (oq_side side = oq_before_sides(problem); oq_next_side(problem, &side);) {
        for (double low = oq_min(side.anchor, side.end); low < oq_max(side.anchor, side.end);) {
            if (!can_afford(mesh, 1))
                return oq_fail(mesh->result, OQ_BUDGET,
                               "the evaluation budget is too small to cover the interval once");
            const oq_side first = oq_first_panel(problem, &side, low);
            OQ_TRY(make_room(mesh));
            OQ_TRY(fill_leaf(mesh, &mesh->leaves[mesh->count], first, NULL));
            mesh->leaves[mesh->count].next = mesh->count + 1;
            mesh->count++;
            low = oq_max(first.anchor, first.end);
        }
    }
    mesh->leaves[mesh->count - 1].next = 0;
    return OQ_OK;
}

/* Changes nothing unless both halves succeed. */
static oq_status divide(oq_mesh *mesh, size_t index) {
    OQ_TRY(make_room(mesh));
    oq_leaf *whole = &mesh->leaves[index], *upper = &mesh->leaves[mesh->count], lower;
    const oq_side *side = &whole->panel.side;
    const double low = oq_min(side->anchor, side->end), high = oq_max(side->anchor, side->end);
    const double middle = low + (high - low) / 2;
    OQ_TRY(fill_leaf(mesh, &lower, oq_part_of(side, low, middle), &whole->panel));
    OQ_TRY(fill_leaf(mesh, upper, oq_part_of(side, middle, high), &whole->panel));
    if (oq_settle_for_noise(&whole->panel, &lower.panel) ||
        oq_settle_for_noise(&whole->panel, &upper->panel))
        return evaluate_leaf(mesh, whole);
    upper->next = whole->next;
    lower.next = mesh->count++;
    *whole = lower;
    return OQ_OK;
}

static bool is_divisible(const oq_panel *panel) {
    return oq_panel_width(panel) >
           oq_max(narrowest, fewest_ulps * DBL_EPSILON * fabs(panel->side.anchor));
}

static bool seems_divergent(const oq_panel *panel) {
    return panel->fit.rough && panel->lineage.rough_depth > 16 &&
           panel->lineage.contraction > 0.985;
}

/* The state of the whole mesh. */
typedef struct {
    double allowed, rounding, phase;
    double reducible, worst; /* the truncation of the divisible panels, and its largest part */
    double stuck;            /* that of the others */
    double mass;
    const oq_leaf *most_stuck;
} survey;

static survey take_survey(oq_mesh *mesh) {
    survey now = {0};
    tally total = {0};
    size_t index = 0;
    do {
        const oq_leaf *leaf = &mesh->leaves[index];
        const double truncation = leaf->part.truncation;
        tally_add(&total, &mesh->at, &leaf->part, &leaf->ends, leaf->turn);
        now.mass += leaf->mass;
        if (is_divisible(&leaf->panel)) {
            now.reducible += truncation;
            now.worst = oq_max(now.worst, truncation);
        } else {
            now.stuck += truncation;
            if (!now.most_stuck || truncation > now.most_stuck->part.truncation)
                now.most_stuck = leaf;
        }
        index = leaf->next;
    } while (index != 0);
    const pair value = tally_finish(&total, &mesh->at);
    mesh->result->value = (oq_complex){value.re, value.im};
    mesh->result->estimate = total.truncation + total.rounding + total.phase;
    now.allowed = mesh->allowed = oq_allowed_error(mesh->options, mesh->result);
    if (mesh->for_sweep)
        now.allowed *= mesh->result->evaluations > SWEEP_PERFECTION_BUDGET ? sweep_margin : 0;
    now.rounding = total.rounding;
    now.phase = total.phase;
    return now;
}

/* The truncation to get below: what the tolerance leaves over. Where it leaves nothing the value
 * is still made as good as the tolerance, or as the amplitude's rounding lets it be. */
static double truncation_aim(const survey *now) {
    const double left = now->allowed - now->rounding - now->phase - now->stuck;
    const double futile = (now->rounding + now->stuck) / 4;
    return left > 0 ? oq_max(left * (1 - 1e-9), futile / 16) : oq_max(now->allowed / 2, futile);
}

/* Where the mass of a long interval usually is: at an end, or at 0. */
static bool holds_a_likely_place(const oq_problem *problem, const oq_side *side) {
    const double low = oq_min(side->anchor, side->end), high = oq_max(side->anchor, side->end);
    return low == problem->from || high == problem->to || (low <= 0 && high >= 0) ||
           side->singularity.marked;
}

static bool is_suspect(const oq_mesh *mesh, const oq_leaf *leaf, const survey *now) {
    const oq_panel *panel = &leaf->panel;
    const double share = oq_panel_width(panel) / (mesh->problem->to - mesh->problem->from);
    if (panel->unexplained ||
        leaf->low_w_error > 4 * DBL_EPSILON * oq_max(leaf->mass, now->mass * share))
        return true;
    /* Subnormal values have too few digits to show whether they are resolved. */
    const bool empty = panel->size < DBL_MIN;
    if (empty && now->mass < DBL_MIN)
        return share > 1.01 * (holds_a_likely_place(mesh->problem, &panel->side)
                                   ? likely_search_share
                                   : empty_search_share);
    return share > 1.01 * search_share && (empty || panel->fit.rough || panel->phase.rough ||
                                           panel->fit.error > clean_below * panel->size);
}

/* Divides every panel that is suspect or has a large share of the error. Clears *busy if there
 * is none, or an obstacle. */
static oq_status refine_once(oq_mesh *mesh, const survey *now, bool *busy) {
    const double aim = truncation_aim(now);
    const size_t count = mesh->count;
    const double threshold = now->reducible <= aim
                                 ? INFINITY
                                 : oq_min(now->worst, oq_max(now->worst / 64, aim / (double)count));
    *busy = false;
    for (size_t index = 0; index < count; index++) {
        const oq_leaf *leaf = &mesh->leaves[index];
        const bool suspect = is_suspect(mesh, leaf, now);
        if (!is_divisible(&leaf->panel) || !(suspect || leaf->part.truncation >= threshold))
            continue;
        const bool divergent = seems_divergent(&leaf->panel);

        if (!can_afford(mesh, 2)) {
            mesh->shortfall.cause = OQ_BUDGET;
            mesh->shortfall.blind |= suspect;
            continue;
        }
        const oq_status status = divide(mesh, index);
        if (status == OQ_NOT_FINITE && divergent) { /* f overflowed on the way into a pole */
            mesh->shortfall =
                (oq_shortfall){OQ_DIVERGENT, true, mesh->leaves[index].panel.side.anchor};
            *busy = false;
            return oq_fail(mesh->result, OQ_OK, "ok");
        }
        OQ_TRY(status);
        *busy = true;
    }
    return OQ_OK;
}

static oq_status refine(oq_mesh *mesh) {
    OQ_TRY(oq_check_integrable(mesh->problem, mesh->result));
    OQ_TRY(lay_first_panels(mesh));
    survey now = {0};
    for (bool busy = true; busy;) {
        now = take_survey(mesh);
        OQ_TRY(refine_once(mesh, &now, &busy));
    }
    if (mesh->shortfall.cause != OQ_ROUNDING)
        return OQ_OK;
    const oq_panel *stuck = now.most_stuck ? &now.most_stuck->panel : NULL;
    if (stuck && seems_divergent(stuck))
        mesh->shortfall = (oq_shortfall){OQ_DIVERGENT, true, stuck->side.anchor};
    else if (stuck && now.stuck > now.rounding + now.phase)
        mesh->shortfall.where = stuck->side.anchor;
    else if (mesh->for_sweep && now.reducible > now.rounding + now.stuck)
        mesh->shortfall.cause = OQ_BUDGET;
    return OQ_OK;
}

oq_status oq_mesh_build(oq_mesh *mesh, const oq_problem *problem, const oq_options *options,
                        bool for_sweep, oq_result *result) {
    mesh->problem = problem;
    mesh->options = options;
    mesh->result = result;
    mesh->for_sweep = for_sweep;
    mesh->at = frequency_of(problem->w);
    mesh->leaves = mesh->first_leaves;
    mesh->count = 0;
    mesh->capacity = OQ_FIRST_LEAVES;
    mesh->shortfall = (oq_shortfall){OQ_ROUNDING, false, NAN};
    const oq_status status = refine(mesh);
    if (status != OQ_OK) {
        result->value = (oq_complex){NAN, NAN};
        result->estimate = NAN;
    } else if (mesh->shortfall.blind) {
        result->estimate = INFINITY;
    }
    return status;
}
