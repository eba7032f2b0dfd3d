/* Assertions on whole integrands with known values. */
#ifndef TESTS_WRITTEN_KNOWN_H
#define TESTS_WRITTEN_KNOWN_H

#include "tests/support/written_case.h"

/* `auto` is ok and within its estimate; or says divergent, where `re` is empty. */
void expect_known(const char *name, const written_case *posed, const char *re, const char *im,
                  double rtol);

/* The same for each row of a problem file, which `reference` must also match to 22 digits. */
void expect_written_cases(const char *path, size_t count);

#endif
