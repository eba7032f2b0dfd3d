/* Holds a sum of integrals to one tolerance, however they cancel. */
#ifndef OQ_SUM_H
#define OQ_SUM_H

#include "method.h"

typedef struct {
    size_t count;
    bool adaptive;
    /* Fills all of `result` for part k. */
    void (*run)(const void *context, size_t k, const oq_options *options, oq_result *result);
    const void *context;
} oq_parts;

/* `options` has its defaults filled in. */
oq_status oq_add_parts(const oq_parts *parts, const oq_options *options, oq_result *result);

/* For a value that was made from others, whose status it holds: judges it by its own size. */
oq_status oq_judge_combination(const oq_options *options, oq_result *result);

static inline bool oq_has_value(const oq_result *result) {
    return result->status == OQ_OK ||
           ((result->status == OQ_ROUNDING || result->status == OQ_BUDGET) &&
            !isnan(result->value.re));
}

#endif
