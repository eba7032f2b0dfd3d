/* Visits a command's problems in order, at each of their frequencies, with their truths. Those are
 * computed a block at a time on every core, and never while a visit times or forks. */
#ifndef CLI_JOB_TRUTHS_H
#define CLI_JOB_TRUTHS_H

#include "cli/commands.h"
#include "cli/jobs.h"
#include "experiments/compare/known.h"

typedef struct {
    job *problem;
    size_t w_index;
    known_integral exact;
} known_job;

typedef struct {
    truth_need need;
    exit_code (*visit)(const known_job *at, void *context);
    /* Told of each problem that cannot be read, which has been named already; or NULL. */
    void (*on_bad)(size_t index, const failure *why, void *context);
    void *context;
} truth_visitor;

/* Those of the chosen families. Returns the worst of the codes. */
exit_code jobs_visit(const job_source *source, const truth_visitor *visitor);

/* Fails, and says why, if its truth has fewer digits. */
bool job_has_digits(const known_job *at, size_t digits, failure *why);

/* Likewise for those that errors are measured by. An integral that cannot be told from 0 needs
 * none. */
static inline bool job_can_score(const known_job *at, failure *why) {
    return at->exact.known.is_zero || job_has_digits(at, LEAST_DIGITS, why);
}

#endif
