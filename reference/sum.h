/* One evaluation of a sum of terms. */
#ifndef REFERENCE_SUM_H
#define REFERENCE_SUM_H

#include "problem/terms/terms.h"
#include "reference/pass.h"

/* As pass_run. */
void sum_run(pass_result *out, const term_list *terms, const formula *w, pass_settings settings);

#endif
