#include "auto/forms/lanes_scalar.h"

#include "auto/plan/sweep.h"

bool oq_sweep_portable(const oq_plan *plan, size_t count, const double *w, const double *w_low,
                       oq_result *results) {
    return sweep(plan, count, w, w_low, results);
}
