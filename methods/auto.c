/* The adaptive method. auto/ holds its parts; docs/auto.md is the map. */
#include "auto/mesh.h"
#include "numerics/phase.h"

static oq_status integrate(const oq_problem *problem, const oq_options *options,
                           oq_result *result) {
    const oq_problem plain = oq_without_idle_phase(problem);
    oq_mesh mesh;
    const oq_status status = oq_mesh_build(&mesh, &plain, options, false, result);
    oq_mesh_clear(&mesh);
    if (status != OQ_OK)
        return status;
    if (result->estimate <= mesh.allowed)
        return OQ_OK;
    return oq_explain_miss(mesh.shortfall, result);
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
