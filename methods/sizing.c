/* A rule can agree with itself at n and 2n and be wrong at both: Levin's rules miss the same
 * interior peak at every n, and all round the same phase. So it is measured against `auto`:
 *     |rule - I| <= |rule - auto| + auto's estimate.
 * n is doubled until that bound meets the tolerance. */
#include "sizing.h"

#include "numerics/sample.h"
#include "numerics/verdict.h"

/* The first run takes default_n, unless the budget is below so many evaluations for each of n. */
enum { AMPLE_EVALUATIONS = 64 };

static size_t first_n(const oq_method *rule, size_t budget) {
    size_t n = rule->default_n;
    while (n / 2 >= rule->min_n && n > budget / AMPLE_EVALUATIONS)
        n /= 2;
    return n;
}

/* Why the best result so far can get no better. It may meet the tolerance all the same. */
static oq_status stop(const oq_options *options, const oq_result *cause, oq_result *best) {
    oq_fail_like(best, cause);
    return oq_give_verdict(options, NULL, best);
}

/* With `keeps_best` a cancelled run leaves the best value: a formula cancels at its limit of work.
 */
static oq_status double_n(const oq_method *rule, size_t count, const oq_problem *problems,
                          oq_options options, const oq_result *yardstick, bool keeps_best,
                          oq_result *best) {
    options.n = first_n(rule, options.max_evaluations - best->evaluations);
    for (;; options.n = options.n < rule->max_n / 2 ? 2 * options.n : rule->max_n) {
        oq_result run;
        oq_method_run_sum(rule, count, problems, &options, &run);
        best->evaluations += run.evaluations;
        if (run.status == OQ_INVALID && options.n < rule->max_n) /* too small for this problem */
            continue;
        if (run.status == OQ_CANCELLED && keeps_best && !isnan(best->value.re))
            return oq_fail(best, OQ_CANCELLED, run.message);
        if (run.status == OQ_CANCELLED || run.status == OQ_NO_MEMORY ||
            (run.status != OQ_OK && isnan(best->value.re)))
            return oq_withdraw(best, oq_fail_like(best, &run));
        const double gap =
            hypot(run.value.re - yardstick->value.re, run.value.im - yardstick->value.im);
        if (run.status == OQ_OK && !(gap + yardstick->estimate >= best->estimate)) {
            best->value = run.value;
            best->estimate = gap + yardstick->estimate;
        }
        if (best->estimate <= oq_allowed_error(&options, best) ||
            (yardstick->status != OQ_OK && gap <= yardstick->estimate))
            return stop(&options, yardstick, best);
        if (run.status != OQ_OK || options.n == rule->max_n)
            return oq_blame(best, OQ_CAUSE_RULE, NAN);
        if (!oq_can_afford(&options, 2 * run.evaluations + 2, best))
            return oq_out_of_budget(best);
    }
}

oq_status oq_size_rule(const oq_method *rule, size_t count, const oq_problem *problems,
                       const oq_options *options, oq_result *result) {
    oq_options own = options ? *options : oq_default_options;
    const oq_result *yardstick = own.yardstick;
    own.n = rule->max_n;
    for (size_t k = 0; k < count; k++)
        OQ_TRY(oq_method_check(rule, problems ? &problems[k] : NULL, &own, result));
    oq_result by_auto;
    if (!yardstick) {
        const oq_options tighter = oq_options_for_yardstick(own);
        oq_method_run_sum(&oq_auto_method, count, problems, &tighter, &by_auto);
        yardstick = &by_auto;
    }
    *result = *yardstick;
    if (!oq_has_value(yardstick))
        return result->status;
    oq_fill_defaults(&own);
    oq_withdraw(result, OQ_OK);
    return double_n(rule, count, problems, own, yardstick, yardstick != &by_auto, result);
}
