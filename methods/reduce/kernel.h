/* Reduces the kernels cos and sin to exp, before any method sees them. With J(w) the
 * integral against exp(i w g), they give (J(w) + J(-w)) / 2 and (J(w) - J(-w)) / 2i; and for a real
 * f, J(-w) is the conjugate of J(w). */
#ifndef OQ_KERNEL_H
#define OQ_KERNEL_H

#include "method.h"

/* Turns J(w) into the kernel's integral. `mirrored` is J(-w), or NULL for a real f. The status
 * stays that of J. */
void oq_apply_kernel(oq_kernel kernel, const oq_result *mirrored, oq_result *result);

/* Either kernel, by a method, on a problem that has been checked. */
oq_status oq_run_kernel(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result);

/* The same for sin by an adaptive method, where f s may be integrable only with the sine. */
oq_status oq_run_sine(const oq_method *method, const oq_request *request, oq_result *result);

/* Whether the kernel is the sine, and a factor's exponent is -1 or below. */
bool oq_leans_on_sine(const oq_problem *problem);

#endif
