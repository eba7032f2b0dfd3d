/* Reduces the Bessel kernels to exp. */
#ifndef OQ_BESSEL_KERNEL_H
#define OQ_BESSEL_KERNEL_H

#include "method.h"

/* `auto` on a problem with such a kernel. */
oq_status oq_run_bessel(const oq_problem *problem, const oq_options *options, oq_result *result);

#endif
