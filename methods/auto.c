/* The adaptive method. auto/ holds its parts; docs/auto.md is the map. */
#include "auto/refine.h"
#include "numerics/phase.h"

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    const oq_problem plain = oq_without_idle_phase(problem);
    oq_mesh mesh;
    oq_mesh_init(&mesh, &plain, options, false, result);
    const oq_status status = oq_refine(&mesh);
    oq_mesh_clear(&mesh);
    if (status != OQ_OK || result->estimate <= oq_allowed_error(options, result))
        return status;
    return oq_explain_miss(mesh.shortfall, &mesh.error, problem->precise != NULL, result);
}

const oq_method oq_auto_method = {
    .name = "auto",
    .summary = "adaptive, to a tolerance, with an error estimate; takes any problem",
    .integrate = integrate,
};

oq_result oq_auto(const oq_problem *problem, double rtol, double atol) {
    oq_result result;
    oq_method_run(&oq_auto_method, problem, &(const oq_options){.rtol = rtol, .atol = atol},
                  &result);
    return result;
}
