/* Holds a sum of integrals to one tolerance, however they cancel. */
#ifndef OQ_SUM_H
#define OQ_SUM_H

#include "numerics/verdict.h"

typedef struct {
    size_t count;
    bool adaptive;
    /* Fills all of `result` for part k. */
    void (*run)(const void *context, size_t k, const oq_options *options, oq_result *result);
    const void *context;
} oq_runs;

/* `options` has its defaults filled in. */
oq_status oq_add_parts(const oq_runs *parts, const oq_options *options, oq_result *result);

#endif
