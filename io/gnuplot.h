/* Runs the scripts of plots/ through gnuplot, without a shell. */
#ifndef IO_GNUPLOT_H
#define IO_GNUPLOT_H

#include "io/stage.h"

/* A string variable that a script reads. The value stays text, whatever it holds. */
typedef struct {
    const char *name, *value;
} plot_variable;

/* Fails, with advice, if gnuplot cannot be run. `version` may be NULL. */
bool gnuplot_check(char *version, size_t size, failure *why);

/* The script reads CSV files from `data` and draws into `pictures`. `variables` may be NULL, and
 * otherwise ends with a NULL name. */
bool gnuplot_draw(const char *script, const stage *data, const stage *pictures,
                  const plot_variable *variables, failure *why);

#endif
