/* GSL's QUADPACK routines, used as an expert would, on the library's public interface. */
#ifndef EXPERIMENTS_GSL_H
#define EXPERIMENTS_GSL_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

typedef enum {
    BY_QNG,
    BY_QAG,
    BY_QAGS, /* or QAGI, for an infinite limit */
    BY_QAWS,
    BY_QAWO, /* for a linear g */
    /* QAWS or QAG next to each singular or marked point, and QAWO in u = g(x) beyond. QAWC takes
     * a window about each pole, and QAWF each tail. */
    BY_SPLIT,
    BY_QAWC /* only as a part of that */
} gsl_routine;

typedef struct {
    gsl_routine routine;
    int points;     /* of QAG's rule: 15, 21, 31, 41, 51 or 61; 0 to choose by the oscillation */
    double radians; /* BY_SPLIT: how far QAWO keeps from such a point */
} gsl_recipe;

/* QUADPACK limits its intervals and not its evaluations, and has no value if it is interrupted.
 * With this budget only the intervals run out. */
enum { GSL_AMPLE_BUDGET = 1000000000 };

/* Call once, before anything else here: GSL's own error handler aborts. */
void gsl_peers_init(void);

/* As an oq_method's `integrate`, on a problem that the recipe can do. */
oq_status gsl_run(gsl_recipe recipe, const oq_problem *problem, const oq_options *options,
                  oq_result *result);

/* The recipes that are methods. NULL past the end, and from the start in a build without GSL. */
const oq_method *gsl_peer_at(size_t index);

/* gsl-qawf and gsl-qawc take the terms without a tail or a pole as gsl-split does. So they decline
 * a sum that has no other: this gives the reason, or NULL. */
const char *gsl_peer_declines(const oq_method *method, size_t count, const oq_problem *terms);

#endif
