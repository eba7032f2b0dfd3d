/* A whole integrand, parsed at one w. */
#ifndef TESTS_WRITTEN_CASE_H
#define TESTS_WRITTEN_CASE_H

#include "problem/bound_terms.h"

typedef struct {
    constant w;
    integral typed;
} written_case;

/* It aborts if the text is bad. An empty w is 0. */
void written_open(written_case *out, const char *integrand, const char *w, const char *from,
                  const char *to);
void written_open_principal(written_case *out, const char *integrand, const char *w,
                            const char *from, const char *to, bool principal_value);
void written_close(written_case *self);

/* By `auto`, as the command does. */
oq_result written_solve(const written_case *self, double rtol);

#endif
