/* What the enclosures say of one cell of a survey. */
#ifndef PROBLEM_CELL_H
#define PROBLEM_CELL_H

#include "problem/approximation.h"
#include "problem/ends/existence.h"
#include "problem/survey.h"

typedef enum { OF_F, OF_G } function_index;

/* An end of a cell, seen from inside it. */
typedef struct {
    bool breakpoint;
    bool singular[2]; /* f and g have no Taylor series there */
    term_end *judged; /* or NULL */
} cell_end;

typedef struct cell {
    arf_t low;
    struct cell *next; /* its `low` is this one's upper end; the last is only an end */
    cell_end ends[2];
    log2_size width;
    log2_size size;             /* of f, from samples */
    log2_size mass_seen;        /* about the integral of |f s|, from samples */
    log2_size mass_bound;       /* a bound of it */
    survey_error smooth, rough; /* of this cell's integral */
    bool analytic, divisible;
    bool is_judged;        /* mass_bound is the judge's */
    bool is_undecided;     /* and the judge has none */
    bool cancels;          /* its enclosures are far wider than f or g */
    size_t obstruction[2]; /* of f and g */
} cell;

typedef struct {
    const survey_settings *settings;
    const integral *typed;
    const exact_points *points;
    log2_size length;
    approximator functions[2];
    log2_size negligible; /* a mass */
    log2_size phase_size; /* the largest |g| seen */
    bool f_vanishes;      /* by cancellation, at some sample */
    size_t examined;
    survey_verdict verdict;
    double where;
} surveyor;

/* The rough phase error that is as negligible as a mass, at the largest w. */
static inline log2_size phase_allowance(const surveyor *self, log2_size mass) {
    return log2_product(mass, self->phase_size - self->settings->angle_bits);
}

/* Fills in all but the cell's ends. It may give a verdict instead. */
void cell_examine(surveyor *self, cell *here);

/* Looks for a breakpoint where the cell's enclosure showed an obstruction. One on an end is
 * marked there. One inside goes into `x`. */
typedef enum { NO_BREAKPOINT, BREAKPOINT_ON_END, BREAKPOINT_INSIDE } breakpoint_place;
breakpoint_place cell_find_breakpoint(surveyor *self, cell *here, arf_t x);

/* The point at about `share` of the way up, with few bits. */
void cell_point(const cell *here, double share, arf_t x);

#endif
