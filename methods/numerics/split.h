/* Sums of two doubles, for points and phases that one double cannot hold. */
#ifndef OQ_SPLIT_H
#define OQ_SPLIT_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

#include "numerics/scalar.h"

/* a + b exactly. */
static inline oq_split oq_two_sum(double a, double b) {
    const double sum = a + b;
    return (oq_split){sum, OQ_SUM_ERROR(a, b, sum)};
}

static inline oq_split oq_split_add(oq_split a, double b) {
    const oq_split sum = oq_two_sum(a.high, b);
    return oq_two_sum(sum.high, sum.low + a.low);
}

/* a - b, to an ulp of the result. */
static inline double oq_split_minus(oq_split a, oq_split b) {
    const oq_split highs = oq_two_sum(a.high, -b.high), lows = oq_two_sum(a.low, -b.low);
    return (highs.high + lows.high) + (highs.low + lows.low);
}

static inline bool oq_is_plain_rate(const oq_rate *rate) {
    return rate->multiple.high == 1 && rate->multiple.low == 0 && rate->offset.high == 0;
}

static inline oq_split oq_at_rate(const oq_rate *rate, oq_split w) {
    const oq_split p = rate->multiple, q = rate->offset;
    if (oq_is_plain_rate(rate))
        return w;
    const double product = p.high * w.high;
    const double low = fma(p.high, w.high, -product) + (p.high * w.low + p.low * w.high);
    return oq_split_add((oq_split){product, low + q.low}, q.high);
}

static inline bool oq_split_less(oq_split a, oq_split b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

/* -1, 0 or 1, as for qsort. */
static inline int oq_split_order(oq_split a, oq_split b) {
    return oq_split_less(b, a) - oq_split_less(a, b);
}

static inline bool oq_split_equal(oq_split a, oq_split b) {
    return a.high == b.high && a.low == b.low;
}

#endif
