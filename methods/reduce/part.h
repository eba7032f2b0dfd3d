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

enum { OQ_MOST_MISSES = 12 };

typedef struct {
    oq_split ends[2];
    oq_split origins[2]; /* singular points just beyond the ends; or NaN */
} oq_range;

static inline oq_range oq_range_between(oq_split low, oq_split high) {
    return (oq_range){{low, high}, {{NAN, NAN}, {NAN, NAN}}};
}

static inline oq_range oq_whole_range(const oq_problem *problem) {
    return oq_range_between(oq_lower_limit(problem), oq_upper_limit(problem));
}

static inline double oq_range_length(const oq_range *range) {
    const double rounded = range->ends[1].high - range->ends[0].high;
    return isinf(rounded) ? rounded : oq_split_minus(range->ends[1], range->ends[0]);
}

typedef struct oq_term oq_term;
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
    bool has_hankel_weight; /* m exp is H1, and is not sampled: the part is to be one panel */
    /* In place of the problem's, and followed by as many low parts; or NULL. Freed with the part.
     */
    oq_factor *factors;
    size_t factor_count;
};

static inline bool oq_changes_integrand(const oq_part *part) {
    return part->multiply || part->has_hankel_weight;
}

/* Gives the part a copy of the problem's factors, and after them `extra` marks of this point for
 * the caller to change. False if memory ran out. */
bool oq_part_copy_factors(oq_part *part, size_t extra, oq_split point);

/* It points into itself, so that a list of one allocates nothing. */
typedef struct {
    oq_part *items;
    size_t count, capacity;
    oq_part first;
} oq_parts;

/* One problem of a sum in the form that methods get it, and what its parts share. It points into
 * itself. */
struct oq_term {
    oq_problem problem;       /* from <= to */
    oq_precise precise;       /* the problem's, if it has one, with the limits in the same order */
    double sign;              /* -1 if the limits were swapped */
    double largest_kernel;    /* at least 1: it multiplies the errors that the caller declares */
    bool is_for_plan;         /* its panels are wanted, more than its value */
    bool may_be_whole_panels; /* its parts may have a Hankel weight */
    oq_cylinder bessel;
    /* Points at which a far zone of a Bessel kernel met a small argument. */
    size_t miss_count;
    double misses[OQ_MOST_MISSES];
    bool is_void;   /* its parts have proved wrong, and it must be reduced again */
    oq_parts parts; /* `auto` keeps them here */
};

/* Each checks what a caller gave. `options` may be NULL, and *out gets the defaults. */
oq_status oq_term_init(oq_term *term, const oq_problem *problem, oq_result *result);
oq_status oq_check_options(oq_options *out, const oq_options *options, oq_result *result);

/* The parts of each term in turn. For `auto` none has a kernel but exp; another method keeps its
 * Bessel kernels. f is sampled only at a zero of a sine, within the budget. Clear the list in
 * either case. */
oq_status oq_reduce(oq_parts *parts, size_t count, oq_term *terms, const oq_method *method,
                    const oq_options *options, oq_result *result);
void oq_parts_clear(oq_parts *parts);

/* Appends the integral against exp(i w g) from low to high, which the next part may move. NULL if
 * memory ran out. */
oq_part *oq_add_part(oq_parts *parts, oq_term *term, const char *name, oq_split low, oq_split high);

/* The reductions of each kind of kernel. */
oq_status oq_reduce_trigonometric(oq_parts *parts, oq_term *term, bool is_adaptive,
                                  const oq_options *options, oq_result *result);
oq_status oq_reduce_bessel(oq_parts *parts, oq_term *term, const oq_options *options,
                           oq_result *result);

/* The cosine or the sine of t is c exp(i t) + conj(c) exp(-i t), with this c. */
static inline double complex oq_wave_coefficient(oq_kernel kernel) {
    return kernel == OQ_COS ? CMPLX(0.5, 0) : CMPLX(0, -0.5);
}

/* Whether the kernel is the sine, and a factor's exponent is -1 or below. */
bool oq_leans_on_sine(const oq_problem *problem);

/* Samples judge f alone. Where a sine or cosine vanishes at result->where, and may make up for f,
 * this turns OQ_DIVERGENT into OQ_UNRESOLVED. */
void oq_doubt_divergence(const oq_problem *problem, oq_result *result);

#endif
