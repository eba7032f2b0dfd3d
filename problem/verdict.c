/* 1. A method that was cancelled at the limit of work has run out of budget.
 * 2. A survey that left out more than the method's own error is the cause of a miss.
 * 3. Only the judge of the ends says that the integral diverges. */
#include "problem/verdict.h"

#include "methods/method.h"
#include "problem/ends/existence.h"

/* On top of the call's own: see work.h. */
static const double most_work_for_judge = 2e5;

static oq_result with_status(oq_result result, oq_status status, oq_cause cause,
                             const char *message, double where) {
    oq_fail_by(&result, status, cause, message, where);
    return result;
}

static oq_result without_value(const oq_result *sampled, double estimate) {
    return (oq_result){{NAN, NAN}, estimate, sampled->evaluations};
}

oq_result out_of_work(const oq_result *best) {
    return with_status(*best, OQ_BUDGET, OQ_CAUSE_WORK,
                       "the limit of work was reached while f and g were sampled", NAN);
}

oq_result verdict_on_work(const oq_result *sampled) {
    return sampled->status == OQ_CANCELLED && work_is_spent() ? out_of_work(sampled) : *sampled;
}

static bool is_to_blame(const binding *bound, const oq_problem *posed, const oq_result *sampled) {
    const survey_verdict verdict = bound->cells.verdict;
    /* Any method could give a divergent tail its Abel value; and a kernel of 0 hides a NaN. */
    if (verdict == SURVEY_TAIL_DIVERGES ||
        (verdict == SURVEY_F_UNDEFINED && sampled->status == OQ_OK && sampled->evaluations == 0))
        return sampled->status != OQ_UNSUPPORTED && sampled->status != OQ_INVALID;
    return posed->precise && oq_is_miss(sampled->status) &&
           !(2 * binding_declared_error(bound, posed->w) < sampled->estimate);
}

static oq_result by_survey(const survey *cells, const term *item, const oq_result *sampled) {
    const bool is_steep = cells->verdict == SURVEY_TOO_STEEP;
    const oq_status status = cells->verdict >= SURVEY_F_UNDEFINED ? OQ_NOT_FINITE
                             : is_steep                           ? OQ_ROUNDING
                                                                  : OQ_UNRESOLVED;
    const double where = term_point(item, cells->where);
    const bool was_made_finite = is_steep && isinf(where);
    return with_status(survey_has_value(cells)
                           ? *sampled
                           : without_value(sampled, status == OQ_NOT_FINITE ? NAN : INFINITY),
                       status, OQ_CAUSE_NONE,
                       survey_message(was_made_finite ? SURVEY_TAIL_LOST : cells->verdict), where);
}

/* What samples say of divergence is only a suspicion. */
static oq_result by_judge(const bound_terms *sum, oq_split w, const oq_result *suspect) {
    const work_mark outer = work_grant(most_work_for_judge);
    const existence_finding found = judge_whole(sum->typed, w, suspect->where);
    work_restore(outer);
    const oq_result nothing = without_value(suspect, INFINITY);
    if (found.diverges)
        return with_status(nothing, OQ_DIVERGENT, found.cause, found.message, found.where);
    if (suspect->status == OQ_DIVERGENT)
        return with_status(nothing, OQ_UNRESOLVED, OQ_CAUSE_NONE,
                           found.message ? found.message
                                         : "the samples fall too slowly here to give an integral, "
                                           "though the formula was not found to diverge: change "
                                           "the variable",
                           found.message ? found.where : suspect->where);
    return found.message && isnan(suspect->value.re)
               ? with_status(*suspect, suspect->status, OQ_CAUSE_NONE, found.message, found.where)
               : *suspect;
}

oq_result verdict_on(const bound_terms *sum, const oq_method *method, oq_split w,
                     const oq_result *sampled) {
    const oq_result given = verdict_on_work(sampled);
    oq_result best = given;
    bool is_surveyed = method == oq_method_auto() && !sum->bindings->compiled;
    for (size_t k = 0; k < sum->count; k++) {
        const binding *bound = &sum->bindings[k];
        if (bound->cells.verdict == SURVEY_COMPLETE)
            continue;
        const oq_problem posed = term_problem(sum, k, method, w);
        if (!is_to_blame(bound, &posed, &given))
            continue;
        const oq_result own = by_survey(&bound->cells, &sum->terms.items[k], &given);
        if (says_no_value(&own) || !says_no_value(&best)) {
            best = own;
            is_surveyed = true;
        }
    }
    const bool is_suspect =
        best.status == OQ_DIVERGENT || (best.status != OQ_OK && best.estimate == INFINITY);
    return is_surveyed && is_suspect ? by_judge(sum, w, &best) : best;
}
