#ifndef TESTS_PLAIN_CALLBACKS_H
#define TESTS_PLAIN_CALLBACKS_H

#include "problem/binding.h"

/* Makes a binding what a C programmer would write: the formulas in plain doubles, with the
 * rounding of the constants in x - c declared as shift_error. */
void use_plain_callbacks(binding *bound);

#endif
