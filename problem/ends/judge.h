/* Whether an integral exists at one end, from the expansion of its integrand there. */
#ifndef ENDS_JUDGE_H
#define ENDS_JUDGE_H

#include "formula/algebra.h"
#include "problem/ends/transseries.h"

/* t is the distance from a finite point, and 1 / |x| at an infinite one. */
typedef struct {
    algebra *nodes;
    arf_srcptr at;
    int direction; /* 1 above the point, and -1 below; 0 for the sum of the two sides */
} end_place;

typedef enum {
    END_UNDECIDED,
    END_ABSOLUTE,   /* the modulus has an integral */
    END_OSCILLATES, /* the integral exists, by Dirichlet's test */
    END_DIVERGES    /* the expansion has a term that no other can make up for */
} end_verdict;

enum { LEADING_TERM_SIZE = 128 };

typedef struct {
    end_place place;
    node amplitude;
    end_verdict verdict;
    bool is_steady;                       /* nothing in the amplitude oscillates */
    char leading_term[LEADING_TERM_SIZE]; /* if it diverges */
    series_ring *ring;
    const transseries *bounded; /* beyond the depth `bounded_from`; or NULL */
    double bounded_from;
} judge;

/* Judges amplitude exp(i w phase), alike for every w but 0. The phase may be NODE_ZERO. The place
 * must outlive the judge. */
void judge_init(judge *self, end_place place, node amplitude, node phase);
void judge_clear(judge *self);

/* A bound of the integral of |amplitude| over t < 2^log_t. It may be infinite for a large t. */
log2_size judge_mass(judge *self, log2_size log_t);

/* The verdict alone. */
end_verdict end_verdict_of(end_place place, node integrand);

/* |a| goes like t^power |log t|^log_power. Either is infinite for what outruns all such powers, and
 * both are NaN if there is no leading term. */
typedef struct {
    double power, log_power;
    bool is_steady; /* nothing in it oscillates */
} end_law;

end_law end_law_of(end_place place, node a);

/* truncation.c. A sum of powers of t, with NODE_X for t, that is within 2^-1300 of `a` for t below
 * 2^log_t, relative to its first term; or NODE_ZERO if there is none. */
node power_series_of(end_place place, node a, log2_size log_t);

/* A lesser power changes too little, within the range of doubles, to be worth a tail. */
static inline bool grows_like_a_power(end_law law) {
    return law.power < -1.0 / 64;
}

#endif
