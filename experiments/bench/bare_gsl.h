/* GSL called directly, on a real C function for each part. Where f is as cheap as 1 / (1 + x), or
 * the samples are very many, that beats the peers' driver, which shares samples between the parts.
 */
#ifndef EXPERIMENTS_BARE_GSL_H
#define EXPERIMENTS_BARE_GSL_H

#include "experiments/paper/examples.h"

typedef struct {
    const example *subject;
    const char *name;
    /* `size` is |I|, since a part's tolerance is absolute. */
    void (*run)(double w, double rtol, double size, double setting, oq_result *result);
    double setting;
} bare_recipe;

/* NULL past the end, and from the start in a build without GSL. */
const bare_recipe *bare_recipe_at(size_t index);

#endif
