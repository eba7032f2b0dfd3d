/* Boost.Math's quadrature, for C. Its tables are made on first use, and kept by each thread. */
#ifndef EXPERIMENTS_BOOST_RULES_H
#define EXPERIMENTS_BOOST_RULES_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
    BOOST_KRONROD,
    BOOST_DOUBLE_EXPONENTIAL, /* tanh-sinh, exp-sinh or sinh-sinh, as the limits need */
    BOOST_OOURA_COSINE,       /* these two multiply f by their wave, and run from 0 to infinity */
    BOOST_OOURA_SINE
} boost_rule;

typedef struct {
    boost_rule rule;
    int points;     /* of Kronrod's rule: 15, 21, 31, 41, 51 or 61 */
    unsigned depth; /* of its halvings */
    double from, to, w, tolerance;
    bool resumes; /* Ooura's rule starts at the level that its last call needed, and not afresh */
} boost_call;

/* Each gives NaN where Boost throws. The second has 31 points only, and none of Ooura's rules. Its
 * `mass` is the integral of |f|, to which the tolerance of the double-exponential rules is
 * relative. */
double boost_real(const boost_call *call, double (*f)(double, void *), void *data, double *error);
oq_complex boost_complex(const boost_call *call, oq_complex (*f)(double, void *), void *data,
                         double *error, double *mass);

#ifdef __cplusplus
}
#endif
#endif
