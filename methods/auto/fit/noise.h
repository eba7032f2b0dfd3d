/* Recognises error that comes from cancellation inside a callback, so that no budget is spent on
 * it. */
#ifndef OQ_AUTO_NOISE_H
#define OQ_AUTO_NOISE_H

#include "auto/fit/panel.h"

/* Beside a 0/0, a formula such as (1 - cos x) / x^2 is the noisier the closer it is sampled. True
 * if `half` shows that of `whole`, whose error is then reckoned as rounding. */
bool oq_settle_beside_hole(oq_panel *whole, const oq_panel *half);

/* Sets `noisy` on both halves if halving has stopped reducing the error, and f or g is still
 * discontinuous at a far finer scale. The error stays in the estimate whole. */
oq_status oq_detect_noise(oq_integrand *integrand, const oq_panel *whole, oq_panel *lower,
                          oq_panel *upper);

#endif
