/* One line of progress on standard error: only on a terminal, and only once a wait is felt. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "problem/progress.h"

/* From one thread at a time. */
progress_fn progress_show;

/* Erases the line, before anything else is printed. */
void progress_clear(void);

#endif
