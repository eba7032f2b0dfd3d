/* Functions written through exp and log. */
#ifndef TERMS_IDENTITIES_H
#define TERMS_IDENTITIES_H

#include "formula/algebra.h"

/* Powers, abs, sign, the circular and hyperbolic functions and their inverses; and a special
 * function that is singular at 0. It returns the node itself if it knows no other form. */
node plainer_form(algebra *nodes, node a);

#endif
