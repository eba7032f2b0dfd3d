#include "experiments/bench/everyday.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "experiments/peers/gsl_bessel.h"
#include "io/array.h"

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_sf_bessel.h>
#endif

/* A shape is constant, so the compiler leaves of these only what an expert would have written. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED double power_of(double x, double alpha) {
    return alpha == 0 ? 1 : alpha == 0.5 ? sqrt(x) : alpha == -0.5 ? 1 / sqrt(x) : pow(x, alpha);
}

SPECIALISED double factor_at(const everyday_shape *shape, double x) {
    return power_of(x - shape->from, shape->alpha) * power_of(shape->to - x, shape->beta) *
           (shape->has_log ? log(x - shape->from) : 1) / (shape->has_pole ? x - shape->pole : 1);
}

SPECIALISED double kernel_at(const everyday_shape *shape, double w, double g) {
    if (shape->kernel != OQ_BESSEL_J)
        return shape->kernel == OQ_SIN ? sin(w * g) : w == 0 ? 1 : cos(w * g);
    if (shape->order == floor(shape->order))
        return jn((int)shape->order, w * g);
#ifdef OSCQUAD_HAVE_GSL
    if (shape->order - floor(shape->order) == 0.5)
        return sqrt(M_2_PI * w * g) * gsl_sf_bessel_jl((int)shape->order, w * g);
#endif
    return gsl_bessel_kernel(OQ_BESSEL_J, shape->order, w * g).re;
}

#define JOIN(name, line) name##line
#define NAMED_FOR(name, line) JOIN(name, line)
#define OWN(name) NAMED_FOR(name, __LINE__)

/* f and g are written once, in what C and our formulas have in common. */
#define INTEGRAL(is_held_back, family, F, G, ...)                                                  \
    static const everyday_shape OWN(shape) = {__VA_ARGS__};                                        \
    SPECIALISED double OWN(f_at)(double x) {                                                       \
        return (void)x, (F);                                                                       \
    }                                                                                              \
    static int OWN(f)(size_t count, const double *x, oq_complex *out, void *data) {                \
        for (size_t j = 0; j < count; j++)                                                         \
            out[j] = (oq_complex){OWN(f_at)(x[j]), 0};                                             \
        return (void)data, 0;                                                                      \
    }                                                                                              \
    static int OWN(g)(size_t count, const double *points, double *out, void *data) {               \
        for (size_t j = 0; j < count; j++) {                                                       \
            const double x = points[j];                                                            \
            out[j] = (G);                                                                          \
        }                                                                                          \
        return (void)data, 0;                                                                      \
    }                                                                                              \
    static inline double OWN(without_s)(double x, void *w) {                                       \
        return OWN(f_at)(x) * kernel_at(&OWN(shape), *(double *)w, (G));                           \
    }                                                                                              \
    static double OWN(whole)(double x, void *w) {                                                  \
        return OWN(without_s)(x, w) * factor_at(&OWN(shape), x);                                   \
    }                                                                                              \
    static double OWN(without_kernel)(double x, void *w) {                                         \
        return (void)w, isinf(OWN(shape).from) ? OWN(f_at)(x) + OWN(f_at)(-x)                      \
                                               : OWN(f_at)(x) * factor_at(&OWN(shape), x);         \
    }
#include "experiments/bench/everyday_integrals.inc"
#undef INTEGRAL

#define INTEGRAL(is_held_back, family, F, G, ...)                                                  \
    {is_held_back,       family, #F, #G, &OWN(shape), OWN(f), OWN(g), OWN(whole), OWN(without_s),  \
     OWN(without_kernel)},
static const everyday_integral integrals[] = {
#include "experiments/bench/everyday_integrals.inc"
};

const everyday_integral *everyday_at(size_t index) {
    return index < COUNT(integrals) ? &integrals[index] : NULL;
}

bool everyday_is_linear(const everyday_integral *self) {
    return strcmp(self->g_text, "x") == 0;
}

oq_problem everyday_problem(const everyday_integral *self, double w,
                            oq_factor factors[EVERYDAY_MOST_FACTORS]) {
    const everyday_shape *shape = self->shape;
    size_t count = 0;
    if (shape->alpha != 0)
        factors[count++] = (oq_factor){OQ_POWER, shape->from, shape->alpha};
    if (shape->beta != 0)
        factors[count++] = (oq_factor){OQ_POWER, shape->to, shape->beta};
    if (shape->has_log)
        factors[count++] = (oq_factor){OQ_LOG, shape->from};
    if (shape->has_pole)
        factors[count++] = (oq_factor){OQ_POLE, shape->pole};
    return (oq_problem){.f = self->f,
                        .g = everyday_is_linear(self) ? NULL : self->g,
                        .w = w,
                        .from = shape->from,
                        .to = shape->to,
                        .factors = factors,
                        .factor_count = count,
                        .kernel = shape->kernel == OQ_EXP ? OQ_COS : shape->kernel,
                        .order = shape->order};
}

void everyday_text(const everyday_integral *self, char text[EVERYDAY_TEXT_SIZE]) {
    oq_factor factors[EVERYDAY_MOST_FACTORS];
    const oq_problem problem = everyday_problem(self, 0, factors);
    char piece[64] = "cos(";
    if (problem.kernel != OQ_COS)
        snprintf(piece, sizeof piece, problem.kernel == OQ_SIN ? "sin(" : "besselj(%g,",
                 problem.order);
    snprintf(text, EVERYDAY_TEXT_SIZE, "(%s)*%sw*(%s))", self->f_text, piece, self->g_text);
    for (const oq_factor *factor = factors; factor < factors + problem.factor_count; factor++) {
        const size_t length = strlen(text);
        snprintf(text + length, EVERYDAY_TEXT_SIZE - length,
                 factor->kind == OQ_LOG    ? "*log(x-(%g))"
                 : factor->kind == OQ_POLE ? "/(x-(%g))"
                                           : "*abs(x-(%g))^(%g)",
                 factor->at, factor->alpha);
    }
}
