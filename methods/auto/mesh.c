#include "auto/mesh.h"

#include "auto/batches.h"
#include "auto/closures/singular_end.h"
#include "auto/fit/steps.h"
#include "auto/forms/single.h"

/* With one more beside a hole. */
enum { FIRST_PANEL_EVALUATIONS = OQ_POINTS + OQ_FRESH_CHECK_POINTS + 1 };

static void set_coefficients(oq_mesh *mesh, double complex own, double complex mirror) {
    mesh->coefficient = own;
    mesh->mirror_coefficient = mirror;
    mesh->gain = oq_modulus(own) + oq_modulus(mirror);
}

/* An oq_leaf_rule. A caller who gives exact inputs wants every digit of the phase. */
static oq_status evaluate_at_one_w(oq_mesh *mesh, oq_leaf *leaf, oq_piece *piece) {
    const oq_integrand *integrand = &mesh->integrand;
    oq_evaluate_once(&leaf->integral, piece, &leaf->panel, &mesh->at,
                     oq_has_exact_inputs(integrand->problem) ? NULL : integrand->options);
    return OQ_OK;
}

void oq_mesh_init(oq_mesh *mesh, const oq_part *part, const oq_options *options,
                  oq_result *result) {
    oq_integrand *integrand = &mesh->integrand;
    oq_integrand_init(integrand, &part->term->problem, part, options, result);
    integrand->conjugates_f = part->coefficient == 0;
    integrand->keeps_once_complex = part->coefficient != 0 && part->mirror_coefficient != 0;
    const oq_problem *problem = integrand->problem;
    mesh->at = frequency_of(problem->w, problem->w_low, oq_has_exact_inputs(problem));
    set_coefficients(mesh, part->coefficient, part->mirror_coefficient);
    mesh->rule = evaluate_at_one_w;
    mesh->is_open = mesh->lacks_cuts = false;
    mesh->range = part->range;
    mesh->tails[0].integrand = mesh->tails[1].integrand = NULL;
    mesh->windows.value = mesh->windows.truncation = mesh->windows.roundoff = 0;
    mesh->next_pole = NULL;
    mesh->leaves = mesh->first_leaves;
    mesh->leftmost = OQ_NO_LEAF;
    mesh->count = 0;
    mesh->capacity = OQ_FIRST_LEAVES;
    mesh->next = NULL;
}

void oq_mesh_clear(oq_mesh *first) {
    for (oq_mesh *mesh = first, *next; mesh; mesh = next) {
        next = mesh->next;
        mesh->next = NULL;
        if (mesh->leaves != mesh->first_leaves)
            free(mesh->leaves);
        mesh->leaves = mesh->first_leaves;
        mesh->is_open = false;
        oq_integrand_clear(&mesh->integrand);
        if (mesh != first)
            free(mesh);
    }
}

oq_status oq_mesh_insert(oq_mesh *mesh, const oq_part *part) {
    oq_mesh *added = malloc(sizeof *added);
    if (!added)
        return oq_out_of_memory(mesh->integrand.result);
    oq_mesh_init(added, part, mesh->integrand.options, mesh->integrand.result);
    const oq_part *before = mesh->integrand.part;
    if (part->term == before->term && oq_split_equal(part->range.ends[0], before->range.ends[0])) {
        mesh->integrand.keeps_samples = true;
        added->integrand.reads_from = &mesh->integrand;
    }
    added->next = mesh->next;
    mesh->next = added;
    return OQ_OK;
}

oq_status oq_mesh_split_off_mirror(oq_mesh *mesh) {
    if (!mesh->integrand.saw_complex_f || mesh->coefficient == 0 || mesh->mirror_coefficient == 0)
        return OQ_OK;
    OQ_TRY(oq_mesh_insert(mesh, mesh->integrand.part));
    mesh->next->rule = mesh->rule;
    mesh->next->integrand.conjugates_f = true;
    mesh->next->integrand.keeps_once_complex = false;
    set_coefficients(mesh->next, 0, mesh->mirror_coefficient);
    set_coefficients(mesh, mesh->coefficient, 0);
    return OQ_OK;
}

static oq_status make_room(oq_mesh *mesh) {
    oq_leaf *leaves = oq_make_room(mesh->leaves, mesh->first_leaves, mesh->count, &mesh->capacity,
                                   sizeof *leaves);
    mesh->leaves = leaves ? leaves : mesh->leaves;
    return leaves ? OQ_OK : oq_out_of_memory(mesh->integrand.result);
}

static oq_status evaluate_leaf(oq_mesh *mesh, oq_leaf *leaf) {
    oq_piece piece;
    leaf->low_w_error = 0;
    OQ_TRY(mesh->rule(mesh, leaf, &piece));
    if (isnan(leaf->integral.error.input)) /* 1 / width overflows on a subnormal panel */
        leaf->integral.error.input = leaf->panel.size > 0 ? INFINITY : 0;
    leaf->divide_at = 0;
    leaf->is_closed = false;
    leaf->ends = ends_of(&piece);
    leaf->turn = rotation(&mesh->at, leaf->ends.lower.g);
    leaf->mass = leaf->panel.size * piece.model.mass;
    if (!isfinite(pair_size(leaf->integral.near) + pair_size(leaf->integral.far) +
                  leaf->integral.error.truncation + leaf->turn.re))
        return oq_fail_at(mesh->integrand.result, OQ_NOT_FINITE,
                          "the integrand or w g overflows a double", leaf->panel.span.anchor.high);
    return OQ_OK;
}

/* A first panel, to the right of leaf `before`. */
static oq_status add_leaf(oq_mesh *mesh, const oq_span *span, size_t before) {
    if (span->power <= 0)
        return oq_exponents_diverge(mesh->integrand.result, span->anchor.high);
    OQ_TRY(make_room(mesh));
    oq_leaf *leaf = &mesh->leaves[mesh->count];
    OQ_TRY(oq_panel_fit(&leaf->panel, &mesh->integrand, span, NULL));
    OQ_TRY(evaluate_leaf(mesh, leaf));
    size_t *link = before == OQ_NO_LEAF ? &mesh->leftmost : &mesh->leaves[before].next;
    leaf->next = *link;
    *link = mesh->count++;
    return OQ_OK;
}

static bool can_afford_all(const oq_integrand *integrand, oq_first_panels walk) {
    size_t count = 0;
    for (oq_span span; oq_next_first_panel(&walk, &span);)
        count += FIRST_PANEL_EVALUATIONS;
    return oq_can_afford(integrand->options, count, integrand->result);
}

/* Of the leaves from index `first` on, which ascend. */
static oq_status follow_cancellation_outward(oq_mesh *mesh, size_t first) {
    const oq_problem *problem = mesh->integrand.problem;
    for (size_t side = 0; side < 2; side++) {
        for (size_t k = first; k < mesh->count && isinf(side ? problem->to : problem->from); k++) {
            oq_leaf *leaf = &mesh->leaves[side ? k : mesh->count - 1 - (k - first)];
            if ((leaf->panel.span.anchor.high > 0) != side)
                continue;
            OQ_TRY(oq_follow_cancellation_outward(&mesh->trends[side], &mesh->integrand,
                                                  &leaf->panel));
            if (leaf->panel.has_false_zero)
                OQ_TRY(evaluate_leaf(mesh, leaf));
        }
    }
    return OQ_OK;
}

/* Covers [low, high], which lies beyond every panel so far or before them all. */
static oq_status lay_panels(oq_mesh *mesh, oq_split low, oq_split high) {
    size_t last = OQ_NO_LEAF;
    for (size_t k = mesh->leftmost;
         k != OQ_NO_LEAF && oq_split_less(oq_span_low(&mesh->leaves[k].panel.span), low);
         k = mesh->leaves[k].next)
        last = k;
    oq_first_panels walk =
        oq_first_panels_begin(mesh->integrand.problem, &mesh->range, mesh->tails, low, high);
    /* Without the cuts that the budget cannot pay for there is a value, but no estimate. */
    if ((walk.cut_count > 0 || walk.every_scale) && !mesh->integrand.reads_from)
        mesh->lacks_cuts |= !can_afford_all(&mesh->integrand, walk);
    if (mesh->lacks_cuts) {
        walk.cut_count = 0;
        walk.every_scale = false;
    }
    const size_t first = mesh->count;
    for (size_t k = 0;; k++, last = mesh->count - 1) {
        OQ_TRY(oq_sample_first_panels(&mesh->integrand, &walk, k));
        oq_span span;
        if (!oq_next_first_panel(&walk, &span))
            return follow_cancellation_outward(mesh, first);
        OQ_TRY(add_leaf(mesh, &span, last));
    }
}

static oq_status close_tail(oq_mesh *mesh, size_t side, oq_tolerance tolerance, oq_scan scan) {
    oq_tail *tail = &mesh->tails[side];
    tail->scale = oq_max(tail->scale, oq_modulus(mesh->windows.value));
    OQ_TRY(oq_close_tail(tail, tolerance, scan));
    mesh->range.ends[side] = oq_tail_point(tail, tail->depth);
    if (isfinite(tail->end.high))
        mesh->range.origins[side] = tail->end;
    return OQ_OK;
}

/* The windows go first, since they often hold most of the integral. */
oq_status oq_mesh_open(oq_mesh *mesh, oq_tolerance tolerance) {
    const oq_split *ends = mesh->range.ends;
    const oq_problem *problem = mesh->integrand.problem;
    mesh->is_open = true;
    if (!oq_is_tail(&mesh->tails[0]) && !oq_is_tail(&mesh->tails[1]) &&
        oq_is_one_panel(problem, &mesh->range)) {
        const oq_span whole = oq_span_from(problem, ends[0], ends[1]);
        return add_leaf(mesh, &whole, OQ_NO_LEAF);
    }
    mesh->trends[0] = mesh->trends[1] = (oq_cancellation){0};
    oq_split low = {NAN}, high = {NAN}; /* of the first window, and of the last */
    for (oq_split pole = ends[0]; oq_next_pole(problem, &pole, ends[1]);) {
        oq_window window;
        OQ_TRY(oq_integrate_about_pole(&window, mesh->next_pole, &mesh->integrand, pole));
        if (mesh->next_pole)
            mesh->next_pole = window.is_wide ? mesh->next_pole + 1 : NULL;
        if (window.truncation > mesh->windows.truncation)
            mesh->roughest_pole = pole.high;
        mesh->windows.value += window.value;
        mesh->windows.truncation += window.truncation;
        mesh->windows.roundoff += window.roundoff;
        if (isnan(low.high))
            low = high = window.ends[0];
        OQ_TRY(lay_panels(mesh, high, window.ends[0]));
        high = window.ends[1];
    }
    for (size_t side = 0; side < 2; side++)
        if (oq_is_tail(&mesh->tails[side]))
            OQ_TRY(close_tail(mesh, side, tolerance, OQ_QUICK_SCAN));
    if (isnan(low.high))
        return lay_panels(mesh, ends[0], ends[1]);
    OQ_TRY(lay_panels(mesh, high, ends[1]));
    return lay_panels(mesh, ends[0], low);
}

oq_status oq_mesh_deepen_tail(oq_mesh *mesh, size_t side, oq_tolerance tolerance, oq_scan scan) {
    const oq_split before = mesh->range.ends[side], *ends = mesh->range.ends;
    OQ_TRY(close_tail(mesh, side, tolerance, scan));
    return side ? lay_panels(mesh, before, ends[1]) : lay_panels(mesh, ends[0], before);
}

void oq_halves_of(const oq_leaf *leaf, oq_span halves[2]) {
    const oq_span *span = &leaf->panel.span;
    const double tau = leaf->divide_at;
    const oq_split cut = tau <= 0.5 ? oq_point_near(span->anchor, span->length * tau)
                                    : oq_point_near(span->end, span->length * (tau - 1));
    halves[0] = oq_subspan(span, oq_span_low(span), cut);
    halves[1] = oq_subspan(span, cut, oq_span_high(span));
}

/* A plan needs polynomials. The first closure takes a small share of rtol; if the driver comes
 * back, since the integral is far smaller than its mass, the next aims at rounding. */
static oq_status try_to_close(oq_mesh *mesh, oq_leaf *leaf) {
    oq_history *history = &leaf->panel.history;
    const oq_integrand *integrand = &mesh->integrand;
    if (integrand->part->term->is_for_plan ||
        !oq_has_singular_end(&leaf->panel, integrand->problem, mesh->at.w))
        return OQ_OK;
    const double share = history->was_closed ? 0 : oq_min(integrand->options->rtol / 256, 1e-12);
    oq_closed_end end;
    OQ_TRY(oq_close_singular_end(&end, &leaf->panel, &mesh->integrand, &mesh->at,
                                 oq_max(share, 4 * DBL_EPSILON)));
    leaf->is_closed = end.mass > 0;
    if (leaf->is_closed) {
        leaf->integral = end.integral;
        leaf->mass = end.mass;
    } else if (end.missed > 0) { /* so that both halves sample it */
        leaf->divide_at = end.missed;
    }
    history->was_closed |= leaf->is_closed;
    history->failed_closures += !leaf->is_closed;
    return OQ_OK;
}

oq_status oq_mesh_divide(oq_mesh *mesh, size_t index) {
    const bool was_closed = mesh->leaves[index].is_closed;
    if (!was_closed)
        OQ_TRY(try_to_close(mesh, &mesh->leaves[index]));
    if (!was_closed && mesh->leaves[index].is_closed)
        return OQ_OK;
    OQ_TRY(make_room(mesh));
    oq_leaf *whole = &mesh->leaves[index], *upper = &mesh->leaves[mesh->count], lower;
    OQ_TRY(oq_sample_halves(mesh, whole));
    oq_span halves[2];
    oq_halves_of(whole, halves);
    OQ_TRY(oq_panel_fit(&lower.panel, &mesh->integrand, &halves[0], &whole->panel));
    OQ_TRY(oq_panel_fit(&upper->panel, &mesh->integrand, &halves[1], &whole->panel));
    if (oq_settle_beside_hole(&whole->panel, &lower.panel) ||
        oq_settle_beside_hole(&whole->panel, &upper->panel))
        return evaluate_leaf(mesh, whole);
    OQ_TRY(oq_detect_noise(&mesh->integrand, &whole->panel, &lower.panel, &upper->panel));
    OQ_TRY(oq_follow_cancellation(&mesh->integrand, &lower.panel, &upper->panel));
    OQ_TRY(evaluate_leaf(mesh, &lower));
    OQ_TRY(evaluate_leaf(mesh, upper));
    upper->next = whole->next;
    lower.next = mesh->count++;
    *whole = lower;
    return OQ_OK;
}

/* Its value cancels against the neighbouring panel's before it is turned. Returns its error. */
static double add_beyond(tally *total, const oq_mesh *mesh, size_t side) {
    if (!oq_is_tail(&mesh->tails[side]))
        return 0;
    const oq_closure *beyond = &mesh->tails[side].beyond;
    if (beyond->value == 0)
        return beyond->error;
    if (!oq_split_equal(total->open_node.g, beyond->node.g))
        close_open_node(total, &mesh->at);
    total->open = pair_add(total->open, (pair){creal(beyond->value), cimag(beyond->value)});
    total->open_node = beyond->node;
    return beyond->error;
}

double complex oq_mesh_sum(const oq_mesh *mesh, oq_error_causes *error) {
    tally total = {0};
    double tail_error = add_beyond(&total, mesh, 0);
    for (size_t k = mesh->leftmost; k != OQ_NO_LEAF; k = mesh->leaves[k].next) {
        const oq_leaf *leaf = &mesh->leaves[k];
        tally_add(&total, &mesh->at, &leaf->integral, &leaf->ends, leaf->turn);
    }
    tail_error += add_beyond(&total, mesh, 1);
    if (pair_size(total.open) == 0) /* nothing is left to turn */
        total.open_node.g = (oq_split){0, 0};
    const pair sum = tally_finish(&total, &mesh->at);
    const double gain = mesh->gain;
    error->truncation += gain * (total.error.truncation + mesh->windows.truncation);
    error->roundoff += gain * (total.error.roundoff + mesh->windows.roundoff);
    error->input += gain * total.error.input;
    error->phase += gain * total.error.phase;
    error->tails += gain * tail_error;
    const double complex integral = CMPLX(sum.re, sum.im) + mesh->windows.value;
    return oq_product(mesh->coefficient, integral) +
           oq_product(mesh->mirror_coefficient, conj(integral));
}
