/* Reduces the kernels cos and sin to exp, which is all that a method ever sees. With J(w) the
 * integral against exp(i w g), they give (J(w) + J(-w)) / 2 and (J(w) - J(-w)) / 2i; and for a real
 * f, J(-w) is the conjugate of J(w). */
#ifndef OQ_KERNEL_H
#define OQ_KERNEL_H

#include "method.h"

/* A problem against exp, whose callbacks note whether f is real. It points into itself. */
typedef struct {
    oq_problem problem;
    oq_precise precise;
    const oq_problem *original;
    bool saw_complex_f;
} oq_watched;

void oq_watch(oq_watched *self, const oq_problem *original);

/* Turns J(w) into the kernel's integral. `mirrored` is J(-w), or NULL for a real f. The status
 * stays that of J. */
void oq_apply_kernel(oq_kernel kernel, const oq_result *mirrored, oq_result *result);

/* Either kernel, by a method, on a problem that has been checked. */
oq_status oq_run_kernel(const oq_method *method, const oq_problem *problem,
                        const oq_options *options, oq_result *result);

/* The same for sin by an adaptive method, where f s may be integrable only with the sine. */
oq_status oq_run_sine(const oq_method *method, const oq_request *request, oq_result *result);

/* Whether a factor's exponent is -1 or below. */
bool oq_has_pole_factor(const oq_problem *problem);

#endif
