/* oq_integral_run and oq_integral_run_each for a plug-in's method: a worker makes each call. */
#ifndef EXPERIMENTS_GUARDED_H
#define EXPERIMENTS_GUARDED_H

#include <oscquad/typed.h>

/* `time_limit` is as it was given, or NaN. */
oq_status guarded_run(const oq_integral *subject, const oq_method *method,
                      const oq_options *options, double time_limit, oq_rows_fn take, void *data);
oq_status guarded_run_each(size_t count, const oq_integral *const *integrals,
                           const oq_method *method, const oq_options *options, double time_limit,
                           oq_rows_fn take, void *data);

#endif
