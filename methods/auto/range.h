/* The part of a problem's interval that one run of `auto` covers. */
#ifndef OQ_AUTO_RANGE_H
#define OQ_AUTO_RANGE_H

#include "auto/fit/panel.h"

enum { OQ_MOST_PEAKS = 8 };

/* On an infinite interval, the first panels end at 0, 2, 6, 18, ... */
enum { OQ_UNBOUNDED_UNIT = 2 };

/* The integral beyond an end is value exp(i w node.g), to within `error`. */
typedef struct {
    double complex value;
    oq_node node;
    double error;
} oq_closure;

typedef struct {
    oq_split ends[2];
    /* The integrand is singular at a point just beyond each end; or these are NaN. */
    oq_split origins[2];
    oq_closure beyond[2];
    bool has_mass_elsewhere; /* so an f that is 0 throughout is no cause for a search */
    size_t peak_count;
    double peaks[OQ_MOST_PEAKS]; /* further cuts */
} oq_range;

static inline oq_range oq_range_between(oq_split low, oq_split high) {
    static const oq_closure nothing = {0};
    oq_range range; /* field by field: clearing all of it would cost 2% of an easy integral */
    range.ends[0] = low;
    range.ends[1] = high;
    range.origins[0] = range.origins[1] = (oq_split){NAN, 0};
    range.beyond[0] = range.beyond[1] = nothing;
    range.has_mass_elsewhere = false;
    range.peak_count = 0;
    return range;
}

static inline oq_range oq_whole_range(const oq_problem *problem) {
    return oq_range_between(oq_lower_limit(problem), oq_upper_limit(problem));
}

static inline double oq_range_length(const oq_range *range) {
    const double rounded = range->ends[1].high - range->ends[0].high;
    return isinf(rounded) ? rounded : oq_split_minus(range->ends[1], range->ends[0]);
}

#endif
