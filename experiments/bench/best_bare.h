/* Tunes a bare recipe: the fastest on a grid that is accurate at every frequency given. */
#ifndef EXPERIMENTS_BEST_BARE_H
#define EXPERIMENTS_BEST_BARE_H

#include "experiments/bench/bare_gsl.h"

enum { RECIPE_NAME_SIZE = 144 };

typedef struct {
    const bare_integral *form;
    double rtol;
    size_t count;
    const double *w;
    const oq_result *known; /* the values to reach; GSL is told their size */
    oq_result *results;
    bare_recipe recipe;
} bare_call;

/* Sets *recipe to a point of the grid. False past the end. */
bool bare_recipe_at(const bare_integral *form, size_t index, bare_recipe *recipe);

/* A timed_task's function. */
void bare_call_run(void *call);

/* Sets the recipe and runs it. False if none is accurate. */
bool bare_call_fastest(bare_call *call);

void bare_call_name(const bare_call *call, char text[RECIPE_NAME_SIZE]);

#endif
