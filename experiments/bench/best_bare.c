#include "experiments/bench/best_bare.h"

#include <math.h>
#include <stdio.h>

#include "experiments/compare/timing.h"
#include "io/array.h"

/* A sweep's recipes are timed, and first checked, at about so many of its frequencies. */
enum { SCREENED = 8 };

/* Takes the last digit off *index. */
static size_t take_digit(size_t *index, size_t base) {
    const size_t digit = *index % base;
    *index /= base;
    return digit;
}

/* The stages change last, since new ones need new tables. An infinite end needs a finite growth,
 * and only a logarithm needs a power. A larger slack would leave GSL no control of its error. */
bool bare_recipe_at(const bare_integral *form, size_t index, bare_recipe *recipe) {
    static const gsl_recipe rules[] = {{BY_QNG},     {BY_QAG, 15}, {BY_QAG, 21}, {BY_QAG, 31},
                                       {BY_QAG, 41}, {BY_QAG, 51}, {BY_QAG, 61}, {BY_QAGS}};
    static const int powers[] = {1, 3, 4, 5, 6, 8};
    static const double slacks[] = {1, 10, 100}, growths[] = {2, 3, 4, 6, INFINITY},
                        radians[] = {0, 4, 8, 16, 32, 64, 128, INFINITY};
    recipe->near = rules[take_digit(&index, COUNT(rules))];
    recipe->power = powers[take_digit(&index, form->has_log ? COUNT(powers) : 1)];
    recipe->slack = slacks[take_digit(&index, COUNT(slacks))];
    recipe->growth = growths[take_digit(&index, COUNT(growths) - (form->cutoff ? 1 : 0))];
    recipe->near.radians = radians[take_digit(&index, COUNT(radians))];
    return index == 0;
}

/* Returns the error that is allowed. */
static double run_at(const bare_call *call, size_t k) {
    const oq_complex known = call->known[k].value;
    const double goal = call->rtol * sqrt(known.re * known.re + known.im * known.im);
    call->results[k] = bare_run(call->form, call->recipe, call->w[k], goal);
    return goal;
}

void bare_call_run(void *call) {
    const bare_call *self = call;
    for (size_t k = 0; k < self->count; k++)
        run_at(self, k);
}

static bool is_accurate(const bare_call *call, size_t stride) {
    for (size_t k = 0; k < call->count; k += stride) {
        const double goal = run_at(call, k);
        const oq_complex value = call->results[k].value, known = call->known[k].value;
        if (!(hypot(value.re - known.re, value.im - known.im) <= goal))
            return false;
    }
    return true;
}

static double least_seconds(const bare_call *call, size_t stride, size_t tries) {
    double least = INFINITY;
    for (size_t j = 0; j < tries; j++) {
        const double start = seconds_now();
        for (size_t k = 0; k < call->count; k += stride)
            run_at(call, k);
        least = fmin(least, seconds_now() - start);
    }
    return least;
}

bool bare_call_fastest(bare_call *call) {
    const size_t stride = 1 + call->count / SCREENED;
    double least = INFINITY;
    bare_call tried = *call;
    for (size_t k = 0; bare_recipe_at(call->form, k, &tried.recipe); k++) {
        if (!is_accurate(&tried, stride) || least_seconds(&tried, stride, 2) > 2 * least)
            continue;
        /* The machine's speed drifts, so the holder is timed before and after a challenger. */
        least = isinf(least) ? least : least_seconds(call, stride, 10);
        const double seconds = least_seconds(&tried, stride, 10);
        if (seconds < least && (isinf(least) || seconds < least_seconds(call, stride, 10)) &&
            is_accurate(&tried, 1)) {
            least = seconds;
            call->recipe = tried.recipe;
        }
    }
    return least < INFINITY && is_accurate(call, 1);
}

void bare_call_name(const bare_call *call, char text[RECIPE_NAME_SIZE]) {
    const bare_recipe recipe = call->recipe;
    const double radians = recipe.near.radians;
    char rule[32], power[24] = "", stages[64] = "";
    snprintf(rule, sizeof rule,
             recipe.near.routine == BY_QAG   ? "QAG %d points"
             : recipe.near.routine == BY_QNG ? "QNG"
                                             : "QAGS",
             recipe.near.points);
    if (recipe.power > 1)
        snprintf(power, sizeof power, " in x^(1/%d)", recipe.power);
    if (radians < call->w[call->count - 1] * call->form->end)
        snprintf(stages, sizeof stages,
                 isinf(recipe.growth) ? " to %g rad + QAWO" : " to %g rad + QAWO in stages of %g",
                 radians, recipe.growth);
    if (radians == 0)
        snprintf(text, RECIPE_NAME_SIZE, "bare QAWO at %g rtol", recipe.slack);
    else
        snprintf(text, RECIPE_NAME_SIZE, "bare %.16s%s%s at %g rtol", rule, power, stages,
                 recipe.slack);
}
