#include "experiments/compare/ladder.h"

#include "experiments/compare/size_search.h"
#include "experiments/peers/gsl.h"
#include "io/array.h"

static const double tolerances[] = {1e-2, 1e-3, 1e-4,  1e-5,  1e-6,  1e-7,
                                    1e-8, 1e-9, 1e-10, 1e-11, 1e-12, 1e-13};

static bool climb_tolerances(climber *self) {
    ladder *climb = self->climb;
    const oq_method *method = climb->by->method;
    const bool is_brief = self->all->is_brief;
    sum_call call;
    sum_call_init(&call, &self->subject->posed->adaptive, method, self->subject->w,
                  (oq_options){0});
    const char *declined = gsl_peer_declines(method, call.count, call.problems);
    if (declined)
        return ladder_add(
            climb, trial_of(0, targets[USUAL_TARGET], oq_no_value(OQ_UNSUPPORTED, declined)));
    bool dear = is_brief; /* then only the targets are worth a run */
    for (size_t k = 0; k < COUNT(tolerances) && !is_given_up(climb); k++) {
        if (dear && tolerances[k] != targets[0] && tolerances[k] != targets[1] &&
            tolerances[k] != targets[2])
            continue;
        const trial *rung = climber_step(self, climber_plan(self, 0, tolerances[k]));
        if (!rung)
            return false;
        if ((isnan(rung->error) && has_failed(rung)) || rung->result.status == OQ_BUDGET ||
            rung->result.status == OQ_UNRESOLVED)
            break;
        if (is_brief && rung->result.status != OQ_OK && rung->error > targets[0])
            break;
        dear |= rung->result.evaluations > MANY_EVALUATIONS;
    }
    return true;
}

/* The entrants of a table's row run one after another, so that their ratios survive a change in the
 * machine's speed. */
static bool climb_together(climber *climbers, size_t count, const size_list *sizes) {
    for (size_t row = 0; row < sizes->count; row++)
        for (climber *self = climbers; self < climbers + count; self++) {
            trial rung = climber_plan(self, sizes->items[row], targets[USUAL_TARGET]);
            if (is_given_up(self->climb))
                rung.result =
                    oq_no_value(OQ_CANCELLED, "it was not run, since it had hung or kept crashing");
            if (!climber_step(self, rung))
                return false;
        }
    return true;
}

static bool gather_reported(ladder *climb, const compare_subject *subject,
                            reported_results *reported) {
    reported_search search = {climb->by, subject->name, subject->w.high, &subject->varied,
                              subject->is_only_one_named};
    for (const reported_row *row; (row = reported_next(reported, &search));) {
        const double error = relative_error(subject->known, row->result.value);
        trial *rung = ladder_add(
            climb, trial_of(row->n, NAN, reported_result(row, error <= targets[USUAL_TARGET])));
        if (!rung)
            return false;
        rung->error = error;
        rung->reported_seconds = row->seconds;
    }
    return climb->count > 0 ||
           ladder_add(climb, trial_of(0, NAN,
                                      oq_no_value(OQ_UNSUPPORTED, "its results have no such row")));
}

static int by_size(const void *left, const void *right) {
    const trial *a = left, *b = right;
    if (a->n != b->n)
        return a->n < b->n ? -1 : 1;
    return (a->result.evaluations > b->result.evaluations) -
           (a->result.evaluations < b->result.evaluations);
}

static void score(ladder *climb) {
    if (!is_adaptive(climb->by))
        qsort(climb->trials, climb->count, sizeof *climb->trials, by_size);
    climb->trials[climb->count - 1].usual |= is_reported(climb->by);
    for (size_t t = 0; t < TARGET_COUNT; t++)
        climb->fewest[t] = NAN;
    for (const trial *rung = climb->trials; rung < climb->trials + climb->count; rung++) {
        if (!isnan(rung->error) && (!climb->best || rung->error < climb->best->error))
            climb->best = rung;
        for (size_t t = 0; t < TARGET_COUNT && rung->error <= targets[t]; t++) {
            if (!climb->reached[t] || rung->taken.seconds < climb->reached[t]->taken.seconds)
                climb->reached[t] = rung;
            climb->fewest[t] = fmin(climb->fewest[t], trial_evaluations(rung));
        }
    }
}

bool ladders_climb(contest *match, const comparison *all, const compare_subject *subject) {
    climber climbers[MOST_METHODS];
    size_t count = 0;
    bool ok = true;
    for (ladder *climb = match->ladders; ok && climb < match->ladders + match->count; climb++) {
        if (is_reported(climb->by))
            ok = gather_reported(climb, subject, all->reported);
        else
            climber_start(&climbers[count++], all, match, subject, climb);
    }
    ok = ok && (!all->sizes || climb_together(climbers, count, all->sizes));
    for (size_t k = 0; k < count; k++) {
        ok = ok &&
             (all->sizes ||
              (is_adaptive(climbers[k].climb->by) ? climb_tolerances : search_sizes)(&climbers[k]));
        climber_stop(&climbers[k]);
    }
    for (size_t k = 0; ok && k < match->count; k++)
        score(&match->ladders[k]);
    return ok;
}
