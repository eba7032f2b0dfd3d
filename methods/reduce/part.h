/* A reduction turns a problem into parts. They are data: a reduction integrates nothing.
 *
 * With J[f] the integral of f m s exp(i direction w g) over a part's range, where m is its
 * multiplier, the part stands for
 *     coefficient J[f] + mirror_coefficient conj(J[conj f]).
 * So one part holds both waves of a real kernel, and for a real f one integral gives both. */
#ifndef OQ_PART_H
#define OQ_PART_H

#include "numerics/cylinder.h"
#include "numerics/span.h"

enum { OQ_MOST_PEAKS = 8, OQ_MOST_MISSES = 12 };

typedef struct {
    oq_split ends[2];
    /* The integrand is singular at a point just beyond each end; or these are NaN. */
    oq_split origins[2];
    bool has_mass_elsewhere; /* so an f that is 0 throughout is no cause for a search */
    size_t peak_count;
    double peaks[OQ_MOST_PEAKS]; /* further cuts */
} oq_range;

/* Field by field, here and below: to clear a whole struct costs 2% of an easy integral. */
static inline oq_range oq_range_between(oq_split low, oq_split high) {
    oq_range range;
    range.ends[0] = low;
    range.ends[1] = high;
    range.origins[0] = range.origins[1] = (oq_split){NAN, 0};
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

/* One problem of a sum, and what its parts share. */
typedef struct {
    const oq_problem *problem; /* from <= to */
    double sign;               /* -1 if the caller's limits were the other way round */
    double largest_kernel;     /* at least 1: it multiplies the errors that the caller declares */
    oq_cylinder bessel;
    /* Points at which a far zone of a Bessel kernel met a small argument. After a new one, the
     * term's parts are void, and it must be reduced again. */
    size_t miss_count;
    double misses[OQ_MOST_MISSES];
    bool has_new_miss;
} oq_term;

static inline void oq_term_init(oq_term *term, const oq_problem *problem, double sign) {
    term->problem = problem;
    term->sign = sign;
    term->largest_kernel = 1;
    term->miss_count = 0;
    term->has_new_miss = false;
}

typedef struct oq_part oq_part;

/* Multiplies f[j] by m(x[j]), for j < count <= OQ_BATCH. */
typedef oq_status oq_multiplier(const oq_part *part, size_t count, const oq_split *x,
                                double complex *f, oq_result *result);

struct oq_part {
    oq_term *term;
    const char *name; /* for the trace */
    oq_range range;
    double direction; /* 1 or -1; 0 where all of the kernel is in the multiplier */
    double complex coefficient, mirror_coefficient;
    oq_multiplier *multiply; /* or NULL */
    void *context;           /* the multiplier's own, or NULL; freed with the part */
    double multiplier_rtol;
    /* In place of the problem's, and followed by as many low parts; or NULL. Freed with the part.
     */
    oq_factor *factors;
    size_t factor_count;
};

/* The integral against exp(i w g) over the range. */
static inline void oq_part_init(oq_part *part, oq_term *term, const char *name,
                                const oq_range *range) {
    part->term = term;
    part->name = name;
    part->range = *range;
    part->direction = 1;
    part->coefficient = term->sign;
    part->mirror_coefficient = 0;
    part->multiply = NULL;
    part->context = NULL;
    part->multiplier_rtol = 0;
    part->factors = NULL;
}

/* Gives the part a copy of the problem's factors, and after them `extra` marks of this point for
 * the caller to change. False if memory ran out. */
bool oq_part_copy_factors(oq_part *part, size_t extra, oq_split point);

/* The problem whose integral is J[f / m]. `precise` is room for its own. */
void oq_part_problem(const oq_part *part, oq_problem *out, oq_precise *precise);

/* It points into itself, so that a list of one allocates nothing. */
typedef struct {
    oq_part *items;
    size_t count, capacity;
    oq_part first;
} oq_parts;

static inline void oq_parts_init(oq_parts *parts) {
    parts->items = &parts->first;
    parts->count = 0;
    parts->capacity = 1;
}

void oq_parts_clear(oq_parts *parts);

/* Appends a part as from oq_part_init, which the next may move. NULL if memory ran out. */
oq_part *oq_add_part(oq_parts *parts, oq_term *term, const char *name, const oq_range *range);

#endif
