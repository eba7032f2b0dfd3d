/* A boundary element on the diagonal, in one panel on each side of the zero of g. It is tried once,
 * and never refined: if it falls short, the zones of reduce/bessel_zones.c take its place. */
#include "auto/driver.h"
#include "auto/fit/steps.h"
#include "auto/forms/bessel_form.h"

/* An oq_leaf_rule. Where the series do not serve, the error has no bound. Where they do, the zones'
 * panels would have sampled every scale down to a fiftieth of a radian from the zero. */
static oq_status evaluate_with_hankel(oq_mesh *mesh, oq_leaf *leaf, oq_piece *piece) {
    oq_panel *panel = &leaf->panel;
    if (!oq_evaluate_with_hankel(&leaf->integral, piece, panel, &mesh->at,
                                 &mesh->integrand.part->term->bessel) ||
        panel->fit.rough || oq_panel_width(panel) != oq_range_length(&mesh->range)) {
        leaf->integral = (outcome){.error.input = INFINITY};
        return OQ_OK;
    }
    return oq_is_vouched_for(mesh->integrand.problem)
               ? OQ_OK
               : oq_check_towards_anchor(panel, &mesh->integrand,
                                         0.02 / (mesh->at.w * piece->rise));
}

static oq_status void_whole_panels(const oq_run *run) {
    for (const oq_mesh *mesh = run->first; mesh; mesh = mesh->next)
        mesh->integrand.part->term->is_void = mesh->integrand.part->has_hankel_weight;
    return OQ_OK;
}

/* Beside a term that may need refining, they are not tried. */
oq_status oq_try_whole_panels(oq_run *run, oq_result *result) {
    for (const oq_mesh *mesh = run->first; mesh; mesh = mesh->next)
        if (!mesh->integrand.part->has_hankel_weight)
            return void_whole_panels(run);
    for (oq_mesh *mesh = run->first; mesh; mesh = mesh->next)
        mesh->rule = evaluate_with_hankel;
    const oq_status status = oq_refine(run, OQ_NO_ROUND, result);
    if (status == OQ_BUDGET || status == OQ_CANCELLED || status == OQ_NO_MEMORY)
        return status;
    bool is_settled = status == OQ_OK && result->estimate <= oq_allowed_error(run->options, result);
    for (const oq_mesh *mesh = run->first; mesh && is_settled; mesh = mesh->next)
        is_settled = !oq_is_suspect(run, mesh, mesh->leaves);
    if (is_settled && run->options->trace)
        oq_trace_round(run->options, result);
    return is_settled ? OQ_OK : void_whole_panels(run);
}
