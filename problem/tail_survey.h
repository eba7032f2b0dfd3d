/* Finds the point from which on a tail is negligible, or so smooth that Levin's antiderivative
 * gives it. */
#ifndef PROBLEM_TAIL_SURVEY_H
#define PROBLEM_TAIL_SURVEY_H

#include "problem/points.h"

typedef enum {
    NO_TAIL,
    TAIL_SMOOTH,
    TAIL_NEGLIGIBLE,
    TAIL_UNSETTLED, /* it is neither; all beyond the cut is left out */
    TAIL_DIVERGES
} tail_verdict;

typedef struct {
    double negligible_bits;
    bool with_phase;
    log2_size frequency;     /* |w|, or 1 where the survey serves every w */
    log2_size least_radians; /* in an e-fold, at that frequency */
} tail_settings;

typedef struct {
    tail_verdict verdict;
    arf_t end, cut;
    bool is_bounded;    /* it is negligible, and left_out is proved */
    bool is_undecided;  /* it may have no integral */
    bool is_steady;     /* f does not oscillate along it */
    bool fades_at_cut;  /* the octave beyond the cut is negligible */
    log2_size left_out; /* a bound of the mass that is neither before the cut nor smooth */
} tail_survey;

/* Side 0 is the lower limit. Clear it in any case. */
void tail_survey_make(tail_survey *out, const integral *typed, const exact_points *points,
                      size_t side, const tail_settings *settings);
void tail_survey_clear(tail_survey *self);

#endif
