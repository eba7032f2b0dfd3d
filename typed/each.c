/* Many integrals, each by a single call. Those in parts that differ only in w share one survey. */
#include <pthread.h>
#include <stdatomic.h>

#include "methods/method.h"
#include "methods/threads.h"
#include "typed/rows.h"

typedef struct entry {
    const oq_integral *subject; /* NULL if it is invalid */
    struct entry *leader; /* whose terms it uses; NULL if it finds its own when its turn comes */
    first_terms first;
    oq_result result;
    atomic_bool is_done;
} entry;

typedef struct {
    const row_request *asked;
    size_t count, taken;
    entry *entries;
    pthread_t caller;
    atomic_bool is_cancelled;
} batch;

/* A survey for w = 0 leaves g out, so those are apart. */
static int by_survey(const void *left, const void *right) {
    const oq_integral *a = (*(entry *const *)left)->subject, *b = (*(entry *const *)right)->subject;
    const int order = a->size != b->size ? (a->size > b->size) - (a->size < b->size)
                                         : memcmp(a->words, b->words, a->size);
    return order != 0 ? order : (oq_integral_w(a, 0) != 0) - (oq_integral_w(b, 0) != 0);
}

static void choose_leaders(batch *self, entry **sorted) {
    size_t in_parts = 0;
    for (entry *item = self->entries; item < self->entries + self->count; item++) {
        item->leader = item->subject && self->asked->guard ? item : NULL;
        if (item->subject && !item->subject->typed.is_whole)
            sorted[in_parts++] = item;
    }
    qsort(sorted, in_parts, sizeof(entry *), by_survey);
    for (size_t k = 1, first = 0; k < in_parts; k++) {
        if (by_survey(&sorted[first], &sorted[k]) == 0)
            sorted[k]->leader = sorted[first]->leader = sorted[first];
        else
            first = k;
    }
}

static void find_terms(const batch *self, entry *item) {
    const work_call outer = work_enter(self->asked->stop);
    first_terms_find(&item->first, item->subject, self->asked->method);
    work_leave(outer);
}

static void survey_leader(void *context, size_t k) {
    const batch *self = context;
    if (self->entries[k].leader == &self->entries[k])
        find_terms(self, &self->entries[k]);
}

/* A row_task, whose row is an entry. */
static void solve(const void *context, void *data) {
    const batch *self = context;
    row_call *call = data;
    entry *item = &self->entries[call->row];
    if (!item->leader)
        find_terms(self, item);
    call->row = 0;
    row_solve(item->subject, item->leader ? &item->leader->first : &item->first, self->asked, call);
    if (!item->leader)
        first_terms_clear(&item->first);
}

static bool is_cancelled(batch *self) {
    if (oq_stop_is_wanted(self->asked->stop))
        self->is_cancelled = true;
    return self->is_cancelled;
}

static void hand_over(batch *self) {
    const row_request *asked = self->asked;
    for (; self->taken < self->count && self->entries[self->taken].is_done && !is_cancelled(self);
         self->taken++)
        if (asked->take(self->taken, 1, &self->entries[self->taken].result, asked->data))
            self->is_cancelled = true;
}

static void compute(void *context, size_t k) {
    batch *self = context;
    const oq_options *options = self->asked->options;
    row_call call = {oq_no_value(OQ_INVALID, "the integral is NULL, or has several rows"), k,
                     options ? options->atol : 0, options ? options->max_evaluations : 0, true};
    if (self->entries[k].subject && !is_cancelled(self))
        row_run(self->asked, solve, self, &call);
    self->entries[k].result = call.result;
    self->entries[k].is_done = true;
    if (pthread_equal(pthread_self(), self->caller))
        hand_over(self);
}

static oq_status run_batch(batch *self) {
    const row_request *asked = self->asked;
    const size_t threads = asked->options ? asked->options->threads : 0;
    oq_run_tasks(survey_leader, self, self->count, threads, asked->stop);
    oq_run_tasks(compute, self, self->count, asked->guard ? 1 : threads, asked->stop);
    hand_over(self);
    oq_status status = self->is_cancelled ? OQ_CANCELLED : OQ_OK;
    for (entry *item = self->entries; item < self->entries + self->count; item++) {
        status = status == OQ_OK ? item->result.status : status;
        if (item->leader == item)
            first_terms_clear(&item->first);
    }
    return status;
}

oq_status integrals_each(size_t count, const oq_integral *const *integrals,
                         const row_request *asked) {
    if ((count > 0 && !integrals) || !asked->method || !asked->take)
        return OQ_INVALID;
    batch self = {asked, count, 0, calloc(count + 1, sizeof(entry)), pthread_self()};
    entry **sorted = calloc(count + 1, sizeof(entry *));
    oq_status status = OQ_NO_MEMORY;
    if (self.entries && sorted) {
        for (size_t k = 0; k < count; k++)
            self.entries[k].subject = oq_integral_rows(integrals[k]) == 1 ? integrals[k] : NULL;
        choose_leaders(&self, sorted);
        status = run_batch(&self);
    }
    free(sorted);
    free(self.entries);
    return status;
}

oq_status oq_integral_run_each(size_t count, const oq_integral *const *integrals,
                               const oq_method *method, const oq_options *options, oq_rows_fn take,
                               void *data, oq_stop stop) {
    return integrals_each(count, integrals,
                          &(const row_request){method, options, take, data, stop});
}
