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
    bool breakpoint[2]; /* at each of the two */
    mpfr_t width;       /* end - anchor */
    mpfr_t x, offset;   /* scratch */
    bool singular;      /* at the anchor, whose factors the amplitude then leaves out */
    mpc_t *amplitude, *phase, *frequency; /* f s, g, and w dg/dtau */
    mpc_t *scratch;
} panel;

/* Bounds of |w dg/dtau|. The least is 0 if the sign changes. */
typedef struct {
    double least, most;
} frequency_range;

typedef struct {
    log2_size mass;     /* about the integral of |f s| */
    log2_size mismatch; /* of a polynomial and the amplitude, relative to its size */
} panel_fit;

void panel_init(panel *self, integrand *function, size_t degree);
void panel_clear(panel *self);

/* A border of a panel. */
typedef struct {
    mpfr_t x;
    bool breakpoint;
} border;

void panel_place(panel *self, const border *anchor, const border *end);

/* Whether every singular point is at least the panel's width away. */
bool panel_is_clear(panel *self);

/* Samples the frequency at every `stride`-th point. */
frequency_range panel_sample_frequency(panel *self, size_t stride);

/* After that, with a stride of 1: the frequency of a linear phase that is as hard to integrate. A
 * phase that itself oscillates has harmonics far above its largest frequency. */
double panel_effective_frequency(panel *self);

/* Samples the amplitude and the phase. */
panel_fit panel_sample(panel *self);

/* After both: how well a polynomial matches 1 / g'. A near stationary point spoils that. */
log2_size panel_slowness_tail(panel *self);

/* After panel_sample, on a singular panel: product integration. Returns how well a polynomial
 * matches the whole oscillating integrand, relative to its size. */
log2_size panel_integrate_singular(panel *self, mpc_ptr out);

/* Gauss-Legendre on `pieces` equal parts. */
void panel_integrate_regular(panel *self, gauss_size size, size_t pieces, mpc_ptr out);

/* The non-oscillatory antiderivative of the integrand at the anchor. Returns its error. */
log2_size panel_antiderivative(panel *self, mpc_ptr out);

#endif
