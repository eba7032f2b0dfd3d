/* Samples one panel of the real axis, and integrates it in the three ways there are. */
#ifndef REFERENCE_PANEL_H
#define REFERENCE_PANEL_H

#include "reference/integrand.h"
#include "reference/rules.h"

/* A workspace. It describes the panel last given to panel_place. */
typedef struct {
    integrand *function;
    rules grid;
    mpfr_t anchor, end; /* tau = 0 and 1; the end may be the lower */
    mpfr_t width, x;    /* end - anchor, and scratch */
    bool singular;      /* at the anchor, whose factors the amplitude then leaves out */
    mpc_t *amplitude, *phase, *frequency; /* f s, g, and w dg/dtau */
    mpc_t *scratch;
} panel;

/* Bounds of |w dg/dtau|. The least is 0 if the sign changes. */
typedef struct {
    long double least, most;
} frequency_range;

/* How well polynomials match the samples, each relative to its own size. */
typedef struct {
    long double mass; /* about the integral of |f s| */
    long double amplitude, phase;
} panel_fit;

void panel_init(panel *self, integrand *function, size_t degree);
void panel_clear(panel *self);

void panel_place(panel *self, mpfr_srcptr anchor, mpfr_srcptr end);

/* Samples the frequency at every `stride`-th point. */
frequency_range panel_sample_frequency(panel *self, size_t stride);

/* Samples the amplitude and the phase. */
panel_fit panel_sample(panel *self);

/* After both: how well a polynomial matches 1 / g'. A near stationary point spoils that. */
long double panel_slowness_tail(panel *self);

/* After panel_sample, on a singular panel: product integration. Returns how well a polynomial
 * matches the whole oscillating integrand, relative to its size. */
long double panel_integrate_singular(panel *self, mpc_ptr out);

/* Gauss-Legendre on `pieces` equal parts. */
void panel_integrate_regular(panel *self, size_t pieces, mpc_ptr out);

/* The non-oscillatory antiderivative of the integrand at the anchor. Returns its error. */
long double panel_antiderivative(panel *self, mpc_ptr out);

#endif
