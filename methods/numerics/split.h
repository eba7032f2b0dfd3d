/* Sums of two doubles, for points and phases that one double cannot hold. */
#ifndef OQ_SPLIT_H
#define OQ_SPLIT_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* a + b exactly: Knuth's two-sum. */
static inline oq_split oq_two_sum(double a, double b) {
    const double sum = a + b, taken = sum - a;
    return (oq_split){sum, (a - (sum - taken)) + (b - taken)};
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

static inline bool oq_split_less(oq_split a, oq_split b) {
    return a.high < b.high || (a.high == b.high && a.low < b.low);
}

static inline bool oq_split_equal(oq_split a, oq_split b) {
    return a.high == b.high && a.low == b.low;
}

#endif
