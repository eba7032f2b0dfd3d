/* Integrals that people meet every day, each compiled in every form that some routine wants. */
#ifndef EXPERIMENTS_EVERYDAY_H
#define EXPERIMENTS_EVERYDAY_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* The integrand is f s K(w g), where s is (x - from)^alpha (to - x)^beta, times log(x - from), and
 * over x - pole. */
typedef struct {
    double from, to;
    oq_kernel kernel; /* the cosine by default */
    double order, alpha, beta;
    bool has_log, has_pole;
    double pole;
    double most_w; /* unless it is 0: beyond this, the integral is lost in rounding */
} everyday_shape;

/* Its data is the address of w. */
typedef double everyday_function(double x, void *w);

typedef struct {
    bool is_held_back; /* no choice in the library is to be tuned on it */
    const char *family, *f_text, *g_text;
    const everyday_shape *shape;
    oq_complex_fn f;
    oq_real_fn g;
    everyday_function *whole, *without_s;
    everyday_function *without_kernel; /* on the whole line, it is folded onto x > 0 */
} everyday_integral;

/* NULL past the end. Those of one family are side by side. */
const everyday_integral *everyday_at(size_t index);

bool everyday_is_linear(const everyday_integral *self);

/* As a user of the library poses it, with s as these factors. */
enum { EVERYDAY_MOST_FACTORS = 4, EVERYDAY_TEXT_SIZE = 256 };
oq_problem everyday_problem(const everyday_integral *self, double w,
                            oq_factor factors[EVERYDAY_MOST_FACTORS]);

/* The whole integrand as a formula. */
void everyday_text(const everyday_integral *self, char text[EVERYDAY_TEXT_SIZE]);

#endif
