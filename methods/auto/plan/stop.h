/* An evaluation of a plan that can be given up midway. It calls no callback that could cancel it,
 * and Python must heed Ctrl-C. Not in the shared library's interface. */
#ifndef OQ_AUTO_STOP_H
#define OQ_AUTO_STOP_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* Any thread may ask. Once the answer is true, it must stay so. */
typedef struct {
    bool (*is_wanted)(void *data);
    void *data;
} oq_stop;

/* As oq_plan_evaluate_section. After a stop it returns OQ_CANCELLED, and the results are void. */
oq_status oq_plan_evaluate_until(const oq_plan *plan, oq_stop stop, double peak, size_t count,
                                 const double *w, const double *w_low, oq_result *results);

#endif
