/* A truth that its user gives: digits, or a closed form. */
#ifndef REFERENCE_GIVEN_H
#define REFERENCE_GIVEN_H

#include "reference/truth.h"

/* A decimal of six digits or more may be off by one in its last place. A shorter one is exact in a
 * closed form, such as exp(-0.1*w). Alone, as 0.25 or 0.47, it may be either. */
typedef enum { SHORT_IS_EXACT, SHORT_IS_ROUNDED } short_decimals;

/* Whether the text has no quotient, and no name but the imaginary unit. */
bool is_bare_digits(const char *text);

/* To at most `digits` digits. On failure there is nothing to clear. */
bool truth_given(truth *out, const char *text, const formula_scope *scope, size_t digits,
                 short_decimals reading, formula_error *error);

#endif
