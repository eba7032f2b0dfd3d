#include "auto/plan/plan.h"

#include <stdatomic.h>

#include "auto/driver.h"
#include "auto/plan/threads.h"
#include "numerics/phase.h"
#include "numerics/sample.h"
#include "reduce/part.h"

/* Threads take whole chunks, and a chunk is whole vectors: a frequency shares its vector with
 * the same neighbours, and gets the same bits, whatever the number of threads. */
enum { CHUNK = 512, SURROGATE_CHUNK = 8 };

/* In pieces times frequencies: about what it costs to start a thread, four times over. */
enum { LEAST_PARALLEL_WORK = 16384 };

static const char beyond_message[] = "w is NaN, or beyond the plan's max_w";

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

static oq_status make_pieces(oq_plan *plan, const oq_problem *problem, oq_result *result) {
    const oq_range whole = oq_whole_range(problem);
    oq_plan_mesh made;
    oq_status status =
        oq_plan_mesh_make(&made, OQ_FOR_EVERY_W, problem, &whole, &plan->options, result);
    plan->pieces = status == OQ_OK ? malloc((made.mesh.count + 1) * sizeof(oq_piece)) : NULL;
    if (status == OQ_OK && !plan->pieces)
        status = oq_out_of_memory(result);
    const oq_leaf *leaves = made.mesh.leaves;
    for (size_t k = made.mesh.leftmost; status == OQ_OK && k != OQ_NO_LEAF; k = leaves[k].next)
        oq_piece_build(&plan->pieces[plan->count++], &leaves[k].panel, 0, problem->w);
    plan->why = made.why;
    plan->has_complex_f = made.mesh.integrand.saw_complex_f;
    oq_mesh_clear(&made.mesh);
    return status;
}

static oq_status fill(oq_plan *plan, oq_term *term, const oq_options *options, oq_result *result) {
    const oq_problem *problem = &term->problem;
    OQ_TRY(oq_check_options(&plan->options, options, result));
    if (plan->options.method && oq_method_find(plan->options.method) != &oq_auto_method)
        return oq_fail(result, OQ_UNSUPPORTED, "only the method auto has plans");
    plan->sweep_pieces = choose_sweep(&plan->options.simd);
    plan->options.trace = NULL;
    plan->beyond = nextafter(problem->w, INFINITY);
    plan->sign = term->sign;
    plan->kernel = problem->kernel;
    plan->has_exact_inputs = oq_has_exact_inputs(problem);
    plan->amplitude_error = problem->precise ? problem->precise->amplitude_error : 0;
    plan->phase_error = problem->precise ? problem->precise->phase_error : 0;
    OQ_TRY(oq_surrogate_make(&plan->surrogate, term, &plan->options, result));
    return plan->surrogate.patches ? OQ_OK : make_pieces(plan, problem, result);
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
    free(plan->surrogate.factors);
    free(plan->surrogate.cuts);
    free(plan->surrogate.patches);
    free(plan->pieces);
    free(plan);
}

oq_simd oq_plan_simd(const oq_plan *plan) {
    return plan ? plan->options.simd : OQ_SIMD_PORTABLE;
}

oq_status oq_plan_judge(const oq_plan *plan, double w, oq_error_causes error, oq_result *result) {
    if (!(fabs(w) < plan->beyond))
        return oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
    oq_diagnosis why = plan->why;
    why.error = error;
    return oq_judge(&plan->options, &why, result);
}

/* One chunk of a cosine or a sine. */
static bool sweep_kernel(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    oq_result mirrored[CHUNK];
    plan->sweep_pieces(plan, count, w, w_low, results);
    if (plan->has_complex_f) {
        double high[CHUNK], low[CHUNK];
        for (size_t j = 0; j < count; j++) {
            high[j] = -w[j];
            low[j] = w_low ? -w_low[j] : 0;
        }
        plan->sweep_pieces(plan, count, high, w_low ? low : NULL, mirrored);
    }
    const double complex c = oq_wave_coefficient(plan->kernel);
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        oq_apply_coefficients(&results[k], c, conj(c), plan->has_complex_f ? &mirrored[k] : NULL);
        if (oq_kernel_vanishes(plan->kernel, 0, w[k]))
            results[k] = (oq_result){.message = "ok", .where = NAN};
        results[k].evaluations = plan->evaluations;
        all_ok &= oq_judge(&plan->options, NULL, &results[k]) == OQ_OK;
    }
    return all_ok;
}

static bool sweep_surrogate(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                            oq_result *results) {
    oq_problem problem = plan->surrogate.problem;
    /* A run sees the noise of evaluating the polynomials. That of the samples is as large again. */
    oq_options halved = plan->options;
    halved.rtol /= 2;
    halved.atol /= 2;
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        oq_result *result = &results[k];
        problem.w = w[k];
        problem.w_low = w_low && plan->has_exact_inputs ? w_low[k] : 0;
        if (fabs(w[k]) < plan->beyond)
            oq_method_run(&oq_auto_method, &problem, &halved, result);
        else
            oq_withdraw(result, oq_fail(result, OQ_INVALID, beyond_message));
        if (result->status == OQ_ROUNDING && plan->surrogate.is_out_of_budget)
            oq_out_of_budget(result);
        result->value = (oq_complex){plan->sign * result->value.re, plan->sign * result->value.im};
        result->estimate *= 2;
        result->evaluations = plan->evaluations;
        all_ok &= result->status == OQ_OK;
    }
    return all_ok;
}

typedef struct {
    const oq_plan *plan;
    oq_sweep_fn *sweep;
    size_t count, chunk;
    const double *w, *w_low;
    oq_result *results;
    atomic_bool missed;
} chunked_sweep;

static void sweep_chunk(void *context, size_t k) {
    chunked_sweep *self = context;
    const size_t first = k * self->chunk, left = self->count - first;
    if (!self->sweep(self->plan, left < self->chunk ? left : self->chunk, self->w + first,
                     self->w_low ? self->w_low + first : NULL, self->results + first))
        self->missed = true;
}

oq_status oq_plan_evaluate(const oq_plan *plan, size_t count, const double *w, oq_result *results) {
    return oq_plan_evaluate_precise(plan, count, w, NULL, results);
}

oq_status oq_plan_evaluate_precise(const oq_plan *plan, size_t count, const double *w,
                                   const double *w_low, oq_result *results) {
    if (!plan || (count > 0 && (!w || !results)))
        return OQ_INVALID;
    const bool has_surrogate = plan->surrogate.patches != NULL;
    oq_sweep_fn *const sweep = has_surrogate            ? sweep_surrogate
                               : plan->kernel == OQ_EXP ? plan->sweep_pieces
                                                        : sweep_kernel;
    const size_t chunk = has_surrogate ? SURROGATE_CHUNK : CHUNK;
    chunked_sweep work = {plan, sweep, count, chunk, w, w_low, results, false};
    const bool is_short = !has_surrogate && count * plan->count < LEAST_PARALLEL_WORK;
    oq_run_tasks(sweep_chunk, &work, (count + chunk - 1) / chunk,
                 is_short ? 1 : plan->options.threads);
    for (size_t k = 0; work.missed && k < count; k++)
        if (results[k].status != OQ_OK)
            return results[k].status;
    return OQ_OK;
}
