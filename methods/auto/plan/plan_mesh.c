#include "auto/plan/plan_mesh.h"

/* An oq_leaf_rule, by the forms that the plan will keep. The error of straightening is worst at low
 * frequency, where nothing discounts it. */
static oq_status evaluate_for_every_w(oq_mesh *mesh, oq_leaf *leaf, oq_piece *piece) {
    oq_piece_build(piece, &leaf->panel, mesh->at.size, mesh->at.size);
    leaf->integral = evaluate_piece(piece, &mesh->at);
    leaf->low_w_error = piece->model.straightening_error * piece->model.mass;
    return OQ_OK;
}

oq_status oq_plan_mesh_make(oq_plan_mesh *out, oq_purpose purpose, double growth,
                            oq_pole_piece *poles, const oq_problem *problem, const oq_range *range,
                            const oq_options *options, oq_result *result) {
    out->part = (oq_part){&out->term, "", *range, 1, 1};
    out->term = (oq_term){*problem, .largest_kernel = 1, .is_for_plan = true};
    oq_run *run = &out->run;
    run->purpose = purpose;
    run->growth = growth;
    run->options = options;
    run->ledger = *result;
    run->first = &run->room_for_first;
    oq_mesh_init(run->first, &out->part, options, &run->ledger);
    run->first->next_pole = poles;
    if (purpose == OQ_FOR_POLYNOMIALS)
        run->first->at = frequency_of(0, 0, true);
    else
        run->first->rule = evaluate_for_every_w;
    const oq_status status = oq_refine(run, OQ_ALL_ROUNDS, result);
    result->evaluations = run->ledger.evaluations;
    if (status != OQ_OK)
        return oq_fail_like(result, &run->ledger);
    /* Elsewhere a divergence is the integral's own, and each frequency reports it. */
    const oq_cause obstacle = run->why.obstacle;
    if ((obstacle == OQ_CAUSE_DIVERGENCE || obstacle == OQ_CAUSE_SLOW_DECAY) &&
        (purpose == OQ_FOR_POLYNOMIALS || problem->kernel == OQ_SIN))
        return oq_fail_at(result, OQ_UNSUPPORTED,
                          "a plan needs an f that is integrable alone: give its pole as a factor, "
                          "or write f so that it does not cancel",
                          run->why.where);
    return OQ_OK;
}
