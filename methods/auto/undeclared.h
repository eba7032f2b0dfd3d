/* A second try for an f that grows like |x - c|^alpha towards a limit or a marked point c. */
#ifndef OQ_AUTO_UNDECLARED_H
#define OQ_AUTO_UNDECLARED_H

#include "method.h"

/* `result` is that of "auto" on the problem, with these checked options. It may be improved. */
void oq_try_declaring_powers(const oq_problem *problem, const oq_options *options,
                             oq_result *result);

#endif
