/* Assertions on whole integrands with known values. */
#ifndef TESTS_WRITTEN_KNOWN_H
#define TESTS_WRITTEN_KNOWN_H

#include "tests/support/written_case.h"

/* `auto` is ok and within its estimate; or says divergent, where `re` is empty. */
void expect_known(const char *name, const written_case *posed, const char *re, const char *im,
                  double rtol);

/* `reference` at 24 digits matches the value to 22; or gives no digit, where `re` is empty. Returns
 * whether it is certified. */
bool expect_reference(const char *name, const written_case *posed, const char *re, const char *im);

/* The cells of a problem file with known values. */
typedef struct {
    const char *name, *integrand, *re, *im, *need;
} known_row;

void for_each_known_row(const char *path, size_t count,
                        void (*check)(const known_row *row, const written_case *posed));

/* Both of the above, for each row of a problem file. */
void expect_written_cases(const char *path, size_t count);

#endif
