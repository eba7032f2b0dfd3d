#include "auto/mesh.h"

#include <stdlib.h>
#include <string.h>

#include "auto/first_panels.h"
#include "auto/fit/noise.h"
#include "auto/forms/single.h"

/* With one more beside a hole. */
enum { PANEL_EVALUATIONS = OQ_POINTS + 1 };
enum { FIRST_PANEL_EVALUATIONS = PANEL_EVALUATIONS + OQ_FRESH_CHECK_POINTS };

void oq_mesh_init(oq_mesh *mesh, const oq_problem *problem, const oq_range *range,
                  const oq_options *options, bool for_sweep, oq_result *result) {
    mesh->problem = problem;
    mesh->range = range;
    mesh->options = options;
    mesh->result = result;
    mesh->for_sweep = for_sweep;
    mesh->at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    mesh->leaves = mesh->first_leaves;
    mesh->count = 0;
    mesh->capacity = OQ_FIRST_LEAVES;
    mesh->shortfall = (oq_shortfall){OQ_NO_OBSTACLE, false, NAN};
}

void oq_mesh_clear(oq_mesh *mesh) {
    if (mesh->leaves != mesh->first_leaves)
        free(mesh->leaves);
}

static oq_status make_room(oq_mesh *mesh) {
    if (mesh->count < mesh->capacity)
        return OQ_OK;
    const bool first = mesh->leaves == mesh->first_leaves;
    const size_t capacity = first ? 32 : 2 * mesh->capacity;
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
    if (mesh->for_sweep) { /* it must be judged by the forms that the plan will keep */
        oq_piece_build(&piece, &leaf->panel, mesh->at.size, mesh->at.size);
        leaf->part = evaluate_piece(&piece, &mesh->at);
    } else {
        /* A caller who gives exact inputs wants every digit of the phase. */
        oq_evaluate_once(&leaf->part, &piece, &leaf->panel, &mesh->at,
                         oq_has_exact_inputs(mesh->problem) ? NULL : mesh->options);
    }
    leaf->ends = ends_of(&piece);
    leaf->turn = rotation(&mesh->at, leaf->ends.lower.g);
    /* The error of straightening is worst at low frequency, where nothing discounts it. */
    leaf->low_w_error = mesh->for_sweep ? piece.model.straightening_error * piece.model.mass : 0;
    leaf->mass = leaf->panel.size * piece.model.mass;
    if (!isfinite(pair_size(leaf->part.near) + pair_size(leaf->part.far) +
                  leaf->part.error.truncation + leaf->turn.re))
        return oq_fail_at(mesh->result, OQ_NOT_FINITE, "the integrand or w g overflows a double",
                          leaf->panel.span.anchor.high);
    return OQ_OK;
}

static oq_status fill_leaf(const oq_mesh *mesh, oq_leaf *leaf, oq_span span,
                           const oq_panel *parent) {
    OQ_TRY(oq_panel_fit(&leaf->panel, mesh->problem, &span, parent, mesh->result));
    return evaluate_leaf(mesh, leaf);
}

static bool can_afford(const oq_mesh *mesh, size_t evaluations) {
    return mesh->result->evaluations + evaluations <= mesh->options->max_evaluations;
}

bool oq_mesh_can_divide(const oq_mesh *mesh) {
    return can_afford(mesh, (size_t)2 * PANEL_EVALUATIONS);
}

static size_t count_panels(oq_first_panels walk) {
    size_t count = 0;
    for (oq_span span; oq_next_first_panel(&walk, &span);)
        count++;
    return count;
}

oq_status oq_mesh_lay_first_panels(oq_mesh *mesh) {
    oq_first_panels walk = oq_first_panels_begin(mesh->problem, mesh->range);
    /* Without the cuts that the budget cannot pay for there is a value, but no estimate. */
    if ((walk.cut_count > 0 || walk.every_scale) &&
        !can_afford(mesh, count_panels(walk) * FIRST_PANEL_EVALUATIONS)) {
        walk.cut_count = 0;
        walk.every_scale = false;
        mesh->shortfall = (oq_shortfall){OQ_OUT_OF_BUDGET, true, NAN};
    }
    for (oq_span span; oq_next_first_panel(&walk, &span); mesh->count++) {
        if (!can_afford(mesh, FIRST_PANEL_EVALUATIONS))
            return oq_fail(mesh->result, OQ_BUDGET,
                           "the budget cannot cover the interval once: raise max_evaluations");
        OQ_TRY(make_room(mesh));
        OQ_TRY(fill_leaf(mesh, &mesh->leaves[mesh->count], span, NULL));
        mesh->leaves[mesh->count].next = 0;
        if (mesh->count > 0)
            mesh->leaves[mesh->count - 1].next = mesh->count;
    }
    return OQ_OK;
}

oq_status oq_mesh_divide(oq_mesh *mesh, size_t index, double tau) {
    OQ_TRY(make_room(mesh));
    oq_leaf *whole = &mesh->leaves[index], *upper = &mesh->leaves[mesh->count], lower;
    const oq_span *span = &whole->panel.span;
    const oq_split cut = tau <= 0.5 ? oq_point_near(span->anchor, span->length * tau)
                                    : oq_point_near(span->end, span->length * (tau - 1));
    OQ_TRY(fill_leaf(mesh, &lower, oq_part_of(span, oq_span_low(span), cut), &whole->panel));
    OQ_TRY(fill_leaf(mesh, upper, oq_part_of(span, cut, oq_span_high(span)), &whole->panel));
    if (oq_settle_beside_hole(&whole->panel, &lower.panel) ||
        oq_settle_beside_hole(&whole->panel, &upper->panel))
        return evaluate_leaf(mesh, whole);
    if (can_afford(mesh, OQ_NOISE_TEST_EVALUATIONS))
        OQ_TRY(oq_detect_noise(mesh->problem, &whole->panel, &lower.panel, &upper->panel,
                               mesh->result));
    upper->next = whole->next;
    lower.next = mesh->count++;
    *whole = lower;
    return OQ_OK;
}

/* It cancels against its neighbour's part before it is turned. */
static void add_beyond(tally *total, const frequency *at, const oq_closure *beyond) {
    if (beyond->value == 0)
        return;
    if (!oq_split_equal(total->open_node.g, beyond->node.g))
        close_open_node(total, at);
    total->open = pair_add(total->open, (pair){creal(beyond->value), cimag(beyond->value)});
    total->open_node = beyond->node;
}

void oq_mesh_sum(oq_mesh *mesh) {
    const oq_closure *beyond = mesh->range->beyond;
    tally total = {0};
    add_beyond(&total, &mesh->at, &beyond[0]);
    for (size_t k = 0, index = 0; k < mesh->count; k++, index = mesh->leaves[index].next) {
        const oq_leaf *leaf = &mesh->leaves[index];
        tally_add(&total, &mesh->at, &leaf->part, &leaf->ends, leaf->turn);
    }
    add_beyond(&total, &mesh->at, &beyond[1]);
    if (pair_size(total.open) == 0) /* nothing is left to turn */
        total.open_node.g = (oq_split){0, 0};
    const pair value = tally_finish(&total, &mesh->at);
    const oq_precise *precise = mesh->problem->precise;
    mesh->error = (oq_error_parts){total.error.truncation, total.error.roundoff, total.error.input,
                                   total.error.phase, beyond[0].error + beyond[1].error};
    if (precise)
        mesh->error.declared +=
            declared_error(precise->amplitude_error, precise->phase_error, &mesh->at);
    mesh->result->value = (oq_complex){value.re, value.im};
    mesh->result->estimate = mesh->error.truncation + oq_irreducible_error(&mesh->error);
}
