/* The one sweep: a sum of problems at many frequencies. */
#ifndef OQ_SWEEP_H
#define OQ_SWEEP_H

#include <stdatomic.h>

#include "numerics/verdict.h"
#include "threads.h"

/* A sweep holds so many rows at a time. It is whole vectors: a frequency shares
 * its vector with the same neighbours, and gets the same bits, however the list is handed over. */
enum { OQ_SECTION = 32768 };

/* What single calls have failed to mend, in one band of |w|. */
typedef struct {
    double least_miss; /* in tolerances; 0 for none */
    double most_gain;  /* by which factor a thorough call has reduced a miss */
    size_t in_a_row, thorough_in_a_row;
} oq_vain_calls;

typedef struct {
    size_t row;
    oq_result result;
    bool may_mend; /* by a thorough call */
} oq_single_call;

enum { OQ_BANDS = 32, OQ_PEAK_PROBES = 16 };

typedef struct {
    const oq_method *method;
    const oq_summands *sum; /* NULL if f cannot be sampled again */
    const oq_curve *curve;
    oq_options options; /* whose atol follows the peak */
    const oq_plan *const *plans;
    size_t plan_count; /* one for each summand, or 0 */
    const oq_rate *rates;
    oq_vain_calls vain[OQ_BANDS];
    oq_single_call *probes; /* made in search of the peak, and not to be made again */
    size_t probe_count;
    size_t batch; /* of misses */
    atomic_bool is_cancelled;
} oq_sweeper;

/* The rows of the curve from `first` on. */
typedef struct {
    oq_sweeper *sweep;
    size_t first, count;
    const double *w, *w_low;
    oq_result *results;
} oq_rows;

static inline oq_split oq_frequency_of(const oq_rows *rows, size_t k) {
    return (oq_split){rows->w[k], rows->w_low ? rows->w_low[k] : 0};
}

/* Any thread may ask. */
bool oq_sweep_is_cancelled(oq_sweeper *self);

void oq_sweep_run_tasks(oq_sweeper *self, oq_task *task, void *context, size_t count,
                        bool in_parallel);

/* planned.c: makes a plan for each summand, or none; `plans` has room for them. */
void oq_plan_summands(oq_sweeper *self, oq_plan **plans, double max_w);
/* The plans' quick answer in every row. True if all are ok. */
bool oq_answer_quickly(const oq_rows *rows);
/* Their best answer in a row that has the quick one. */
void oq_answer_by_driver(const oq_rows *rows, size_t k);
bool oq_has_driver(const oq_sweeper *self);

/* misses.c: mends what it can of the next batch of misses, between rows `from` and `to`. Returns
 * the row that it has come to. */
size_t oq_mend_batch(const oq_rows *rows, size_t from, size_t to);
/* A value for one row, in search of the peak. */
void oq_mend_probe(const oq_rows *row);

#endif
