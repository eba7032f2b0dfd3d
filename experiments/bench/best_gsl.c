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
                       {.rtol = rtol, .max_evaluations = 1000000}};
    call->problem.w = subject->w;
    call->size = truth_size(&subject->known);
    if (recipe.routine == BY_SPLIT && subject->source->is_stationary) {
        call->problem.factors = &call->stationary;
        call->problem.factor_count = 1;
    }
}

void gsl_call_run(void *call) {
    gsl_call *self = call;
    self->result = (oq_result){.value = {NAN, NAN}, .message = "ok", .where = NAN};
    if (self->bare)
        self->bare->run(self->problem.w, self->options.rtol, self->size, self->bare->setting,
                        &self->result);
    else
        self->result.status = gsl_run(self->recipe, &self->problem, &self->options, &self->result);
}

static bool can_do(gsl_recipe recipe, const oq_problem *problem) {
    if (problem->kernel != OQ_EXP)
        return recipe.routine <= BY_QAWS;
    if (isinf(problem->to))
        return recipe.routine == BY_SPLIT || recipe.routine == BY_QAGS;
    return recipe.routine != BY_QAWO || !problem->g;
}

/* The recipes, and then the bare ones. False if this one is not for the subject. */
static bool take_candidate(gsl_call *call, size_t k, const instance *subject, double rtol) {
    const bare_recipe *bare = k < COUNT(recipes) ? NULL : bare_recipe_at(k - COUNT(recipes));
    gsl_call_init(call, recipes[bare ? 0 : k], subject, rtol);
    call->bare = bare;
    return bare ? bare->subject == subject->source : can_do(call->recipe, &call->problem);
}

bool gsl_call_fastest(gsl_call *call, const instance *subject, double rtol) {
    size_t fastest = 0, budget = 1000000;
    double least = INFINITY;
    for (size_t k = 0; k < COUNT(recipes) || bare_recipe_at(k - COUNT(recipes)); k++) {
        if (!take_candidate(call, k, subject, rtol))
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
    if (least < INFINITY && take_candidate(call, fastest, subject, rtol))
        gsl_call_run(call);
    return least < INFINITY;
}

const char *recipe_name(const gsl_call *call, char text[RECIPE_NAME_SIZE]) {
    const gsl_recipe recipe = call->recipe;
    static const char *const names[] = {"QNG", "QAG", "QAGS", "QAWS", "QAWO"};
    if (call->bare)
        snprintf(text, RECIPE_NAME_SIZE, "%s", call->bare->name);
    else if (recipe.routine == BY_SPLIT && isinf(call->problem.to))
        snprintf(text, RECIPE_NAME_SIZE, "QAWF");
    else if (recipe.routine == BY_SPLIT)
        snprintf(text, RECIPE_NAME_SIZE, "split at %g rad + QAWO", recipe.radians);
    else if (recipe.routine == BY_QAG && recipe.points > 0)
        snprintf(text, RECIPE_NAME_SIZE, "QAG %d points", recipe.points);
    else
        snprintf(text, RECIPE_NAME_SIZE, "%s", names[recipe.routine]);
    return text;
}
