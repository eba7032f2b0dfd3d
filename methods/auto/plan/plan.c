/* Makes a plan. frequencies.c evaluates it. */
#include "auto/plan/plan.h"

#include "auto/plan/plan_mesh.h"
#include "numerics/phase.h"
#include "numerics/sample.h"
#include "reduce/part.h"

/* Settles options.simd. */
static oq_sweep_fn *choose_sweep(oq_simd *simd) {
#ifdef OQ_HAVE_X86_SWEEPS
    const bool may_be_widest = *simd == OQ_SIMD_BEST || *simd == OQ_SIMD_AVX512;
    const bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    *simd = may_be_widest && __builtin_cpu_supports("avx512f") ? OQ_SIMD_AVX512
            : *simd != OQ_SIMD_PORTABLE && has_avx2            ? OQ_SIMD_AVX2
                                                               : OQ_SIMD_PORTABLE;
    if (*simd != OQ_SIMD_PORTABLE)
        return *simd == OQ_SIMD_AVX512 ? oq_sweep_avx512 : oq_sweep_avx2;
#endif
    *simd = OQ_SIMD_PORTABLE;
    return oq_sweep_portable;
}

/* If a pole turns out to have no wide window, this leaves the plan without pieces. */
static oq_status make_pieces(oq_plan *plan, const oq_problem *problem, oq_result *result) {
    const oq_range whole = oq_whole_range(problem);
    if (oq_has_pole(problem) &&
        !(plan->poles = malloc(problem->factor_count * sizeof *plan->poles)))
        return oq_out_of_memory(result);
    oq_plan_mesh made;
    oq_status status = oq_plan_mesh_make(&made, OQ_FOR_EVERY_W, 0, plan->poles, problem, &whole,
                                         &plan->options, result);
    oq_mesh *mesh = made.run.first;
    if (status == OQ_OK && plan->poles && !mesh->next_pole) {
        oq_mesh_clear(mesh);
        return OQ_OK;
    }
    plan->pieces = status == OQ_OK ? malloc((mesh->count + 1) * sizeof(oq_piece)) : NULL;
    if (status == OQ_OK && !plan->pieces)
        status = oq_out_of_memory(result);
    const oq_leaf *leaves = mesh->leaves;
    for (size_t k = mesh->leftmost; status == OQ_OK && k != OQ_NO_LEAF; k = leaves[k].next)
        oq_piece_build(&plan->pieces[plan->count++], &leaves[k].panel, 0, problem->w);
    plan->pole_count = plan->poles && status == OQ_OK ? (size_t)(mesh->next_pole - plan->poles) : 0;
    plan->why = made.run.why;
    plan->has_complex_f = mesh->integrand.saw_complex_f;
    oq_mesh_clear(mesh);
    return status;
}

/* A pole on a limit has no window, though a sine may make up for it. */
static bool may_have_wide_windows(const oq_problem *problem) {
    for (size_t k = 0; k < problem->factor_count; k++)
        if (problem->factors[k].kind == OQ_POLE &&
            (problem->factors[k].at == problem->from || problem->factors[k].at == problem->to))
            return false;
    return oq_has_pole(problem) && !problem->g && !oq_is_unbounded(problem) &&
           !oq_has_bessel_kernel(problem) && !oq_leans_on_sine(problem);
}

static oq_status fill(oq_plan *plan, oq_term *term, const oq_options *options, oq_result *result) {
    const oq_problem *problem = &term->problem;
    OQ_TRY(oq_check_options(&plan->options, options, result));
    plan->options.max_evaluations = oq_budget_for(options, 1, problem);
    if (oq_method_for(options) != &oq_auto_method)
        return oq_fail(result, OQ_UNSUPPORTED, "only the method auto has plans");
    plan->sweep_pieces = choose_sweep(&plan->options.simd);
    plan->options.trace = NULL;
    plan->beyond = nextafter(problem->w, INFINITY);
    plan->sign = term->sign;
    plan->kernel = problem->kernel;
    plan->has_exact_inputs = oq_has_exact_inputs(problem);
    plan->amplitude_error = problem->precise ? problem->precise->amplitude_error : 0;
    plan->phase_error = problem->precise ? problem->precise->phase_error : 0;
    if (may_have_wide_windows(problem))
        OQ_TRY(make_pieces(plan, problem, result));
    if (plan->pieces)
        return OQ_OK;
    OQ_TRY(oq_surrogate_make(&plan->surrogate, term, &plan->options, result));
    const oq_surrogate *surrogate = &plan->surrogate;
    if (!surrogate->patches)
        return make_pieces(plan, problem, result);
    if (oq_is_sum_of_waves(problem) && !oq_transform_serves(&surrogate->transform, problem->w) &&
        oq_spherical_make(&plan->waves, &surrogate->problem, plan->options.simd) != OQ_OK)
        return oq_out_of_memory(result);
    return OQ_OK;
}

oq_status oq_plan_create(const oq_problem *problem, const oq_options *options, double max_w,
                         oq_plan **plan, oq_result *result) {
    if (plan)
        *plan = NULL;
    if (!result)
        return OQ_INVALID;
    oq_problem widest = problem ? *problem : (oq_problem){0};
    widest.w = fabs(max_w);
    widest.w_low = 0;
    oq_term term;
    *result = oq_fresh_result;
    OQ_TRY(oq_term_init(&term, &widest, result));
    if (!plan)
        return oq_fail(result, OQ_INVALID, "the plan's address is NULL");
    term.problem = oq_without_idle_phase(&term.problem);
    oq_plan *made = calloc(1, sizeof *made);
    const oq_status status = made ? fill(made, &term, options, result) : oq_out_of_memory(result);
    if (status == OQ_OK)
        (*plan = made)->evaluations = result->evaluations;
    else
        oq_plan_destroy(made);
    return oq_withdraw(result, status);
}

void oq_plan_destroy(oq_plan *plan) {
    if (!plan)
        return;
    oq_surrogate_clear(&plan->surrogate);
    oq_spherical_clear(&plan->waves);
    free(plan->pieces);
    free(plan->poles);
    free(plan);
}

oq_simd oq_plan_simd(const oq_plan *plan) {
    return plan ? plan->options.simd : OQ_SIMD_PORTABLE;
}
