/* How long computations tell the command that they are getting on. */
#ifndef PROBLEM_PROGRESS_H
#define PROBLEM_PROGRESS_H

#include <stddef.h>

/* `done` and `total` count the things that `stage` names. `total` may grow, or be 0 if unknown. */
typedef void progress_fn(const char *stage, size_t done, size_t total);

#endif
