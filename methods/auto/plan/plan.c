#include "auto/plan/plan.h"

#include <stdatomic.h>

#include "auto/driver.h"
#include "auto/plan/threads.h"
#include "numerics/phase.h"
#include "reduce/part.h"

/* Threads take whole chunks, and a chunk is whole vectors: a frequency shares its vector with
 * the same neighbours, and gets the same bits, whatever the number of threads. */
enum { CHUNK = 512, SURROGATE_CHUNK = 8 };

/* In pieces times frequencies: about what it costs to start a thread, four times over. */
enum { LEAST_PARALLEL_WORK = 16384 };

static const char beyond_message[] = "w is NaN, or beyond the plan's max_w";

static oq_simd best_simd(oq_simd wanted) {
#ifdef OQ_HAVE_X86_SWEEPS
    if ((wanted == OQ_SIMD_BEST || wanted == OQ_SIMD_AVX512) && __builtin_cpu_supports("avx512f"))
        return OQ_SIMD_AVX512;
    if (wanted != OQ_SIMD_PORTABLE && __builtin_cpu_supports("avx2") &&
        __builtin_cpu_supports("fma"))
        return OQ_SIMD_AVX2;
#endif
    (void)wanted;
    return OQ_SIMD_PORTABLE;
}

static oq_sweep_fn *sweep_for(oq_simd simd) {
#ifdef OQ_HAVE_X86_SWEEPS
    if (simd != OQ_SIMD_PORTABLE)
        return simd == OQ_SIMD_AVX512 ? oq_sweep_avx512 : oq_sweep_avx2;
#endif
    (void)simd;
    return oq_sweep_portable;
}

static oq_status allocate(oq_plan **out, const oq_term *term, const oq_options *options,
                          size_t count, oq_result *result) {
    const oq_precise *precise = term->problem.precise;
    oq_plan *plan = malloc(sizeof *plan + count * sizeof(oq_piece));
    if (!plan)
        return oq_out_of_memory(result);
    *plan = (oq_plan){
        .options = *options,
        .beyond = nextafter(term->problem.w, INFINITY),
        .sign = term->sign,
        .kernel = term->problem.kernel,
        .evaluations = result->evaluations,
        .precise = oq_has_exact_inputs(&term->problem),
        .amplitude_error = precise ? precise->amplitude_error : 0,
        .phase_error = precise ? precise->phase_error : 0,
        .count = count,
    };
    plan->options.simd = best_simd(options->simd);
    *out = plan;
    return OQ_OK;
}

static oq_status plan_by_mesh(oq_plan **out, const oq_term *term, const oq_options *options,
                              oq_result *result) {
    const oq_problem *problem = &term->problem;
    const oq_range whole = oq_whole_range(problem);
    oq_plan_mesh made;
    oq_status status = oq_plan_mesh_make(&made, OQ_FOR_EVERY_W, problem, &whole, options, result);
    if (status == OQ_OK && problem->kernel == OQ_SIN && made.why.obstacle == OQ_DIVERGES)
        status = oq_fail_at(result, OQ_UNSUPPORTED, oq_lone_pole_message, made.why.where);
    if (status == OQ_OK)
        status = allocate(out, term, options, made.mesh.count, result);
    if (status == OQ_OK) {
        oq_plan *plan = *out;
        const oq_leaf *leaves = made.mesh.leaves;
        plan->why = made.why;
        plan->has_complex_f = made.mesh.integrand.saw_complex_f;
        for (size_t k = 0, index = made.mesh.leftmost; k < plan->count; index = leaves[index].next)
            oq_piece_build(&plan->pieces[k++], &leaves[index].panel, 0, problem->w);
    }
    oq_mesh_clear(&made.mesh);
    return status;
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
    oq_options checked;
    *result = oq_fresh_result();
    OQ_TRY(oq_term_init(&term, &widest, result));
    OQ_TRY(oq_check_options(&checked, options, result));
    checked.trace = NULL;
    if (!plan)
        return oq_fail(result, OQ_INVALID, "the plan's address is NULL");
    if (checked.method && oq_method_find(checked.method) != oq_method_find("auto"))
        return oq_fail(result, OQ_UNSUPPORTED, "only the method auto has plans");

    term.problem = oq_without_idle_phase(&term.problem);
    oq_surrogate *surrogate = NULL;
    oq_status status = oq_surrogate_create(&surrogate, &term, &checked, result);
    if (status == OQ_OK)
        status = surrogate ? allocate(plan, &term, &checked, 0, result)
                           : plan_by_mesh(plan, &term, &checked, result);
    if (status == OQ_OK)
        (*plan)->surrogate = surrogate;
    else
        oq_surrogate_destroy(surrogate);
    result->value = (oq_complex){NAN, NAN};
    result->estimate = NAN;
    return status;
}

void oq_plan_destroy(oq_plan *plan) {
    if (plan)
        oq_surrogate_destroy(plan->surrogate);
    free(plan);
}

oq_simd oq_plan_simd(const oq_plan *plan) {
    return plan ? plan->options.simd : OQ_SIMD_PORTABLE;
}

static oq_status withdraw(oq_result *result, oq_status status, const char *message) {
    result->value = (oq_complex){NAN, NAN};
    result->estimate = NAN;
    return oq_fail(result, status, message);
}

oq_status oq_plan_judge(const oq_plan *plan, double w, oq_error_causes error, oq_result *result) {
    if (!(fabs(w) < plan->beyond))
        return withdraw(result, OQ_INVALID, beyond_message);
    oq_diagnosis why = plan->why;
    why.error = error;
    return oq_judge(&plan->options, &why, result);
}

static bool sweep_kernel(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                         oq_result *results) {
    enum { BLOCK = 64 };
    oq_sweep_fn *const sweep = sweep_for(plan->options.simd);
    sweep(plan, count, w, w_low, results);
    const double complex c = oq_wave_coefficient(plan->kernel);
    oq_result mirrored[BLOCK];
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        if (plan->has_complex_f && k % BLOCK == 0) {
            const size_t width = count - k < BLOCK ? count - k : BLOCK;
            double high[BLOCK], low[BLOCK];
            for (size_t j = 0; j < width; j++) {
                high[j] = -w[k + j];
                low[j] = w_low ? -w_low[k + j] : 0;
            }
            sweep(plan, width, high, w_low ? low : NULL, mirrored);
        }
        oq_apply_coefficients(&results[k], c, conj(c),
                              plan->has_complex_f ? &mirrored[k % BLOCK] : NULL);
        results[k].evaluations = plan->evaluations;
        all_ok &= oq_judge(&plan->options, NULL, &results[k]) == OQ_OK;
    }
    return all_ok;
}

static bool sweep_surrogate(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                            oq_result *results) {
    oq_problem problem = plan->surrogate->problem;
    /* A run sees the noise of evaluating the polynomials. That of the samples is as large again. */
    oq_options halved = plan->options;
    halved.rtol /= 2;
    halved.atol /= 2;
    bool all_ok = true;
    for (size_t k = 0; k < count; k++) {
        oq_result *result = &results[k];
        problem.w = w[k];
        problem.w_low = w_low && plan->precise ? w_low[k] : 0;
        if (fabs(w[k]) < plan->beyond)
            oq_method_run(oq_method_at(0), &problem, &halved, result);
        else
            withdraw(result, OQ_INVALID, beyond_message);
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
    oq_sweep_fn *const sweep = plan->surrogate          ? sweep_surrogate
                               : plan->kernel == OQ_EXP ? sweep_for(plan->options.simd)
                                                        : sweep_kernel;
    const size_t chunk = plan->surrogate ? SURROGATE_CHUNK : CHUNK;
    chunked_sweep work = {plan, sweep, count, chunk, w, w_low, results, false};
    const bool is_short = !plan->surrogate && count * plan->count < LEAST_PARALLEL_WORK;
    oq_run_tasks(sweep_chunk, &work, (count + chunk - 1) / chunk,
                 is_short ? 1 : plan->options.threads);
    for (size_t k = 0; work.missed && k < count; k++)
        if (results[k].status != OQ_OK)
            return results[k].status;
    return OQ_OK;
}
