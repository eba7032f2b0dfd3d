/* One line of progress on standard error: on a terminal, and only once a wait is felt. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

#include "problem/progress.h"

/* From one thread at a time. */
progress_fn progress_show;

/* From now on, where there is no terminal, it prints a whole line now and then. */
void progress_also_in_logs(void);

/* Erases the line, before anything else is printed. */
void progress_clear(void);

#endif
