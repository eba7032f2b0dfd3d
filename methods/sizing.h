/* Chooses the n of a built-in fixed rule, so that it meets a tolerance. */
#ifndef OQ_SIZING_H
#define OQ_SIZING_H

#include "method.h"

/* A program's own rule keeps its default_n. */
static inline bool oq_is_sized_for_caller(const oq_method *method, const oq_options *options) {
    return method && method->n_means && !(options && options->n) &&
           oq_method_find(method->name) == method;
}

/* The options for the run of `auto` that a rule is measured against. */
static inline oq_options oq_options_for_yardstick(oq_options options) {
    const double share = 0.25;
    oq_fill_defaults(&options);
    options.rtol *= share;
    options.atol = options.atol > 0 ? oq_max(share * options.atol, DBL_TRUE_MIN) : 0;
    options.peak_rtol = 0;
    return options;
}

/* The rule on a sum of problems. */
oq_status oq_size_rule(const oq_method *rule, size_t count, const oq_problem *problems,
                       const oq_options *options, oq_result *result);

#endif
