/* What `auto` samples. Every value of f that a mesh takes comes through here, so this is where they
 * are counted and the budget is kept. */
#ifndef OQ_AUTO_INTEGRAND_H
#define OQ_AUTO_INTEGRAND_H

#include <stdint.h>

#include "numerics/sample.h"
#include "reduce/part.h"

/* On an infinite interval, the first panels end at 0, 2, 6, 18, ... */
enum { OQ_UNBOUNDED_UNIT = 2 };

/* Points as a plain callback gets them; or, if `rounded` is NULL, as a precise one does. */
typedef struct {
    size_t count;
    const double *rounded;
    const oq_split *split;
} oq_point_list;

static inline oq_split oq_point_of(const oq_point_list *points, size_t j) {
    return points->rounded ? (oq_split){points->rounded[j], 0} : points->split[j];
}

typedef struct {
    oq_split x;
    double complex f;
} oq_sample;

/* Samples that are read again in the order in which they were taken. */
typedef struct {
    oq_sample *items;
    size_t count, capacity, next;
} oq_sample_store;

/* It points into itself. */
typedef struct oq_integrand {
    const oq_problem *problem; /* the term's, or `own` */
    const oq_part *part;       /* whose multiplier applies; or NULL */
    const oq_options *options;
    oq_result *result;  /* of the whole call: it has the count, and gets any failure */
    size_t evaluations; /* this integrand's share of that count */
    bool is_out_of_budget;
    bool saw_complex_f; /* watched only where the kernel is not exp */
    bool conjugates_f;

    /* Two integrands on one range ask for nearly the same points in the same order. So the first
     * keeps its samples of f, and the second reads them. */
    struct oq_integrand *reads_from; /* or NULL */
    oq_sample_store kept;
    bool keeps_samples, keeps_once_complex;

    oq_sample_store ahead; /* see oq_sample_ahead */

    oq_problem own; /* with the part's frequency and factors */
    oq_precise own_precise;
} oq_integrand;

/* `part` is one of the problem's, or NULL for f alone. */
void oq_integrand_init(oq_integrand *self, const oq_problem *problem, const oq_part *part,
                       const oq_options *options, oq_result *result);

void oq_integrand_clear(oq_integrand *self);

/* Samples f in one call at points that are about to be asked for, in this order; or does nothing,
 * if the budget is short. */
enum { OQ_MOST_AHEAD = 1024 };
oq_status oq_sample_ahead(oq_integrand *self, size_t count, const double *x);

/* f times the multiplier. NaN and infinities are left to the caller. Where the budget would be
 * passed, it samples nothing, sets is_out_of_budget, and fails. */
oq_status oq_sample_integrand(oq_integrand *self, const oq_point_list *points, double complex *f);

#endif
