/* Alpert's end corrections to the trapezoidal rule, in units of the step h. */
#ifndef OQ_ALPERT_RULES_H
#define OQ_ALPERT_RULES_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    double x, weight;
} oq_end_node;

/* `count` nodes that replace the first `gap` of the equally spaced ones. */
typedef struct {
    size_t gap, count;
    const oq_end_node *nodes;
} oq_end_rule;

/* NULL unless the order is 2, 4, 8 or 16. */
const oq_end_rule *oq_alpert_end(size_t order, bool logarithmic);

#endif
