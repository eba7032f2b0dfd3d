/* Divides the interval of a typed integral into cells, on each of which f and g are proved to be
 * polynomials but for a known error. Nothing in it depends on w. */
#ifndef PROBLEM_SURVEY_H
#define PROBLEM_SURVEY_H

#include "problem/progress.h"
#include "problem/tail_survey.h"

typedef struct {
    size_t degree;
    double bits;            /* an analytic error of 2^-bits of f's size on a cell is fine, */
    double phase_bits;      /* and of 2^-phase_bits of g's variation there */
    double negligible_bits; /* any error is fine below 2^-negligible_bits of the whole */
    double angle_bits;      /* that holds up to w g = 2^angle_bits */
    double divide_at;       /* where a cell is divided, near 1/2 */
    bool with_phase;
    bool only_smooth; /* the first singular point ends it, as too steep */
    bool in_doubles;  /* cells must be wide enough for oq_split, and tiny values are 0 */
    log2_size frequency, least_radians; /* see tail_settings */
    size_t most_cells;
    double most_work;      /* see work.h; it may be passed by a quarter */
    progress_fn *progress; /* or NULL */
} survey_settings;

typedef struct {
    arf_t low;            /* the next cell's is its upper end */
    log2_size mass_bound; /* of |f s| */
    log2_size mass_seen;  /* about that, from samples */
    bool breakpoint;      /* low is one */
    bool dropped;         /* f is to be taken as 0 on it */
    bool analytic;        /* f and g are, near all of it */
} survey_cell;

typedef enum {
    SURVEY_COMPLETE,
    SURVEY_TOO_STEEP,     /* some cell is as narrow as it can be, and its error is not negligible */
    SURVEY_EXHAUSTED,     /* the cells or the work ran out */
    SURVEY_CANCELS,       /* they ran out because the enclosures are far too wide */
    SURVEY_TAIL_LOST,     /* a tail does not oscillate, but was never shown to be negligible */
    SURVEY_NEVER_SETTLES, /* f oscillates along a tail */
    SURVEY_UNDECIDED,     /* the judge cannot tell whether an end has an integral */
    /* With these there is no value, and one dropped cell. They speak of this term alone. */
    SURVEY_NOT_ABSOLUTELY, /* f oscillates towards a breakpoint, and |f| has no integral */
    SURVEY_DIVERGES,
    SURVEY_TAIL_DIVERGES,
    SURVEY_EXPONENTS_DIVERGE,
    SURVEY_F_UNDEFINED,
    SURVEY_G_UNDEFINED
} survey_verdict;

/* Of the integral, when f and g are replaced by interpolants: amplitude + |w| phase. */
typedef struct {
    log2_size amplitude, phase;
} survey_error;

typedef struct {
    exact_points points; /* whose limits are the cuts of the tails, where there are any */
    tail_survey tails[2];
    survey_cell *cells; /* and one more, which is only an end */
    size_t count, capacity;
    survey_error smooth, rough; /* within `bits` and `phase_bits`; and the rest */
    log2_size mass;       /* about the integral of |f s|; -infinity if no sample was nonzero */
    log2_size least_size; /* the smallest of the sizes of f on the cells that are kept */
    log2_size phase_size; /* the largest |g| seen */
    bool proved;          /* every error is a bound, and is negligible */
    survey_verdict verdict;
    double where; /* the x of the verdict, or of the largest error */
} survey;

void survey_make(survey *out, const integral *typed, const survey_settings *settings);
void survey_clear(survey *self);

static inline bool survey_has_value(const survey *self) {
    return self->verdict < SURVEY_NOT_ABSOLUTELY;
}

/* The cause of a verdict and what to do about it; NULL for SURVEY_COMPLETE. */
const char *survey_message(survey_verdict verdict);

#endif
