/* Beside a point where the amplitudes of the waves grow like 1 / t or faster, as in sin(wx) / x,
 * the waves would diverge or cancel. There the integrand is kept whole for a few radians. */
#ifndef TERMS_WINDOWS_H
#define TERMS_WINDOWS_H

#include "problem/terms/order.h"
#include "problem/terms/waves.h"

/* The largest power of two, up to `most`, within which a phase turns by a few radians; or 0. */
double quiet_width(const vicinity *near, node angle, double most);

/* The same for all the waves. */
double slow_width(const vicinity *near, const wave_sum *waves, double most);

/* How far from the point to keep it whole, at most `most`; or 0. */
double window_width(const vicinity *near, const wave_sum *waves, double most);

#endif
