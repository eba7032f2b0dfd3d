/* Rewrites an amplitude, on one side of a point, as a sum of parts A(x) t^alpha log^m t with t the
 * distance to the point. Every step is an identity for t > 0, such as
 *     u^p = t^(kp) (u / t^k)^p,     log u = k log t + log(u / t^k),
 * so a wrong order k could only leave a singularity in A, where the survey finds it. */
#ifndef TERMS_SINGULAR_FORM_H
#define TERMS_SINGULAR_FORM_H

#include "problem/terms/order.h"

typedef struct {
    node amplitude, alpha;
    size_t logs;
} singular_part;

enum { MOST_LOGS = 8, MOST_PARTS = 12 };

typedef struct {
    size_t count;
    singular_part parts[MOST_PARTS];
} singular_form;

/* False if it finds no factor, or a part that would not be integrable against t^declared. */
bool singular_form_of(const vicinity *near, node a, double declared, singular_form *out);

#endif
