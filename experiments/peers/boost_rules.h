/* Boost.Math's quadrature, for C. Its tables are made on first use, and kept by each thread. */
#ifndef EXPERIMENTS_BOOST_RULES_H
#define EXPERIMENTS_BOOST_RULES_H

#include <oscquad/oscquad.h>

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
} boost_call;

/* Each gives NaN where Boost throws. The second has 31 points only, and none of Ooura's rules. */
double boost_real(const boost_call *call, double (*f)(double, void *), void *data, double *error);
oq_complex boost_complex(const boost_call *call, oq_complex (*f)(double, void *), void *data,
                         double *error);

#ifdef __cplusplus
}
#endif
#endif
