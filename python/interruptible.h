/* Evaluates a plan with the interpreter released, and yet heeds Ctrl-C. */
#ifndef PYTHON_INTERRUPTIBLE_H
#define PYTHON_INTERRUPTIBLE_H

#include <oscquad/oscquad.h>
#include <stdbool.h>

/* As oq_plan_evaluate_section. False if a signal's handler has raised an exception. */
bool evaluate_interruptibly(const oq_plan *plan, double peak, size_t count, const double *w,
                            oq_result *results);

#endif
