/* Chooses the truth that errors are measured by: ours, or one that the user gives. */
#ifndef EXPERIMENTS_KNOWN_H
#define EXPERIMENTS_KNOWN_H

#include "reference/given.h"
#include "typed/integral.h"

typedef enum { GIVEN_UNTESTED, GIVEN_UNREAD, GIVEN_AGREES, GIVEN_DISAGREES } given_state;

typedef struct {
    fixed_integral fixed;
    truth known;
    given_state given; /* of the user's truth, against ours */
    double given_off;  /* relative; 0 unless it disagrees */
    failure warning;   /* if it is unread or disagrees */
} known_integral;

typedef struct {
    size_t digits; /* asked of our own truth */
    /* A given truth with so many is taken untested; for 0, none is taken. A rougher one is used
     * only if ours is rougher still. */
    size_t enough;
} truth_need;

/* To tell on which side of this tolerance an error lies; for 0, to measure the error. */
truth_need need_for_tolerance(double rtol);

/* As truth_given, from wherever the user wrote it. */
typedef bool given_reader(truth *out, const void *source, const fixed_integral *fixed,
                          size_t digits, short_decimals reading, failure *why);

/* `read` is NULL if no truth is given, and so may `progress` be. On failure there is nothing to
 * clear. */
bool known_integral_init(known_integral *out, const oq_integral *subject, size_t row,
                         truth_need need, given_reader *read, const void *source,
                         progress_fn *progress, failure *why);
void known_integral_clear(known_integral *self);

#endif
