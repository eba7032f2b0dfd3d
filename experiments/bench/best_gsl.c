#include "experiments/bench/best_gsl.h"

#include <math.h>
#include <stdio.h>

#include "experiments/compare/compare.h"
#include "io/array.h"

static const gsl_recipe recipes[] = {
    {BY_SPLIT, 0, 2},  {BY_SPLIT, 0, 4},  {BY_SPLIT, 0, 8}, {BY_SPLIT, 0, 16},
    {BY_SPLIT, 0, 32}, {BY_SPLIT, 0, 64}, {BY_QAWO},        {BY_QNG},
    {BY_QAG, 15},      {BY_QAG, 21},      {BY_QAG, 31},     {BY_QAG, 41},
    {BY_QAG, 51},      {BY_QAG, 61},      {BY_QAGS},        {BY_QAWS},
};

void gsl_call_init(gsl_call *call, gsl_recipe recipe, const instance *subject, double rtol) {
    *call = (gsl_call){recipe,
                       subject->bound.problem,
                       {OQ_POWER, subject->source->stationary_point},
                       {.rtol = rtol, .max_evaluations = GSL_AMPLE_BUDGET}};
    call->problem.w = subject->w;
    if (recipe.routine == BY_SPLIT && subject->source->is_stationary) {
        call->problem.factors = &call->stationary;
        call->problem.factor_count = 1;
    }
}

void gsl_call_run(void *call) {
    gsl_call *self = call;
    self->result = (oq_result){.value = {NAN, NAN}, .message = "ok", .where = NAN};
    self->result.status = gsl_run(self->recipe, &self->problem, &self->options, &self->result);
}

static bool can_do(gsl_recipe recipe, const oq_problem *problem) {
    if (problem->kernel != OQ_EXP)
        return recipe.routine <= BY_QAWS;
    if (isinf(problem->to))
        return recipe.routine == BY_SPLIT || recipe.routine == BY_QAGS;
    return recipe.routine != BY_QAWO || !problem->g;
}

bool gsl_call_fastest(gsl_call *call, const instance *subject, double rtol) {
    size_t fastest = 0, budget = GSL_AMPLE_BUDGET;
    double least = INFINITY;
    for (size_t k = 0; k < COUNT(recipes); k++) {
        gsl_call_init(call, recipes[k], subject, rtol);
        if (!can_do(call->recipe, &call->problem))
            continue;
        call->options.max_evaluations = budget;
        gsl_call_run(call);
        if (!(relative_error(&subject->known, call->result.value) <= rtol))
            continue;
        timing taken;
        timing_measure(&(const timed_task){gsl_call_run, call}, 1,
                       (timing_effort){.samples = 7, .sample_seconds = 1e-3}, &taken);
        if (taken.seconds < least) {
            least = taken.seconds;
            fastest = k;
            budget = 100 * call->result.evaluations; /* no recipe wins with more */
        }
    }
    gsl_call_init(call, recipes[fastest], subject, rtol);
    if (least < INFINITY)
        gsl_call_run(call);
    return least < INFINITY;
}

void recipe_name(gsl_recipe recipe, char text[RECIPE_NAME_SIZE]) {
    static const char *const names[] = {"QNG", "QAG", "QAGS", "QAWS", "QAWO"};
    if (recipe.routine == BY_SPLIT)
        snprintf(text, RECIPE_NAME_SIZE, "split at %g rad + QAWO", recipe.radians);
    else if (recipe.routine == BY_QAG && recipe.points > 0)
        snprintf(text, RECIPE_NAME_SIZE, "QAG %d points", recipe.points);
    else
        snprintf(text, RECIPE_NAME_SIZE, "%s", names[recipe.routine]);
}

void gsl_call_name(const gsl_call *call, char text[RECIPE_NAME_SIZE]) {
    if (call->recipe.routine == BY_SPLIT && isinf(call->problem.to))
        snprintf(text, RECIPE_NAME_SIZE, "QAWF");
    else
        recipe_name(call->recipe, text);
}
