#include "cli/job_truths.h"

#include <pthread.h>
#include <string.h>

#include "cli/advice.h"
#include "cli/progress.h"
#include "cli/truth_cell.h"
#include "experiments/compare/families.h"
#include "experiments/compare/parallel.h"
#include "experiments/compare/timing.h"
#include "reference/numbers.h"

/* A block takes no new problem after this long, so that output keeps coming. */
static const double block_seconds = 1;
enum { BLOCK_SIZE = 128 };

typedef struct {
    size_t index;
    known_job at; /* `problem` is NULL if the row could not be read */
    bool is_bad;
    failure why;
} slot;

typedef struct {
    const job_source *source;
    const truth_visitor *visitor;
    size_t index, w_index; /* what comes next */
    job *open;             /* that job, if it has been parsed */
    double deadline;
    size_t count;
    slot block[BLOCK_SIZE];
} walk;

bool job_has_digits(const known_job *at, size_t digits, failure *why) {
    const truth *known = &at->exact.known;
    if (known->digits >= digits)
        return true;
    if (known->is_given)
        return FAIL(why,
                    "at w = %g, the given truth has only %zu of the %zu digits that are needed",
                    at->exact.fixed.w.high, known->digits, digits);
    char advice[ADVICE_SIZE];
    return FAIL(
        why, "at w = %g, only %zu of the reference's %zu digits can be trusted: %s",
        at->exact.fixed.w.high, known->digits, digits,
        advice_for(&(const oq_result){.cause = known->cause, .message = known->problem}, advice));
}

static job *parse_job(const job_source *source, size_t index, failure *why) {
    job *parsed = malloc(sizeof *parsed);
    if (parsed ? job_parse(parsed, source, index, why) : out_of_memory(why))
        return parsed;
    free(parsed);
    return NULL;
}

static bool is_last_of_job(const known_job *at) {
    return !at->problem || at->w_index + 1 == at->problem->w_count;
}

/* NULL at the end of the block. */
static slot *next_slot(walk *self) {
    const job_source *source = self->source;
    while (self->index < source->count &&
           !is_family_chosen(job_family(source, self->index), source->given->families))
        self->index++;
    if (self->index == source->count || (self->count > 0 && seconds_now() > self->deadline))
        return NULL;
    slot *next = &self->block[self->count++];
    *next = (slot){self->index};
    if (self->w_index == 0)
        self->open = parse_job(source, self->index, &next->why);
    next->at = (known_job){self->open, self->w_index++};
    if (is_last_of_job(&next->at)) {
        self->index++;
        self->w_index = 0;
    }
    return next;
}

static void fill_next_slot(void *context, size_t unused) {
    (void)unused;
    static pthread_mutex_t turn = PTHREAD_MUTEX_INITIALIZER;
    walk *self = context;
    pthread_mutex_lock(&turn);
    slot *next = next_slot(self);
    pthread_mutex_unlock(&turn);
    if (!next)
        return;
    known_job *at = &next->at;
    next->is_bad =
        !at->problem ||
        !known_integral_init(&at->exact, at->problem->integral, at->w_index, self->visitor->need,
                             job_has_truth(at->problem) ? job_given_truth : NULL, at->problem,
                             next == self->block ? progress_show : NULL, &next->why);
}

static exit_code visit_slot(const walk *self, slot *now) {
    const truth_visitor *visitor = self->visitor;
    if (now->is_bad) {
        job_complain(self->source, now->index, now->why.message);
        if (visitor->on_bad)
            visitor->on_bad(now->index, &now->why, visitor->context);
        return EXIT_BAD_INPUT;
    }
    const size_t frequencies = now->at.problem->w_count;
    progress_show("integrals", now->index * frequencies + now->at.w_index,
                  self->source->count * frequencies);
    const exit_code code = visitor->visit(&now->at, visitor->context);
    known_integral_clear(&now->at.exact);
    return code;
}

exit_code jobs_visit(const job_source *source, const truth_visitor *visitor) {
    walk *self = malloc(sizeof *self);
    if (!self)
        return refuse(&(const failure){"out of memory"});
    *self = (walk){source, visitor};
    use_widest_exponents();
    exit_code code = EXIT_OK;
    while (self->index < source->count) {
        self->deadline = seconds_now() + block_seconds;
        self->count = 0;
        const size_t left = source->has_w_list ? BLOCK_SIZE : source->count - self->index;
        run_in_parallel(fill_next_slot, self, left < BLOCK_SIZE ? left : BLOCK_SIZE);
        for (slot *now = self->block; now < self->block + self->count; now++) {
            code = worse(code, visit_slot(self, now));
            if (now->at.problem && is_last_of_job(&now->at)) {
                job_close(now->at.problem);
                free(now->at.problem);
            }
        }
    }
    progress_clear();
    free(self);
    return code;
}
