#include "tests/support/random_case.h"

#include <stdlib.h>
#include <string.h>

#include "io/array.h"
#include "tests/support/random_tree.h"

static void random_plain_tree(random_integral *out, uint64_t seed) {
    random_tree_make(out, seed, seed % 2 ? AS_DRAWN : RESPELLED);
}

const random_family *random_family_named(const char *name) {
    static const random_family families[] = {{"shapes", random_integral_make},
                                             {"trees", random_plain_tree},
                                             {"derivatives", random_derivative_make},
                                             {"ordinary", random_ordinary_make},
                                             {"saddles", random_saddle_make}};
    for (size_t k = 0; k < COUNT(families); k++)
        if (strcmp(families[k].name, name) == 0)
            return &families[k];
    return NULL;
}

void random_case_open(random_case *self, const random_integral *made) {
    const integral_text text = {made->f, made->g, made->from, made->to, made->log, made->power};
    formula_error error = {"out of memory"};
    if (integral_parse(&self->typed, &text, &error) &&
        constant_parse(&self->w, "w", made->w, &error) &&
        binding_init(&self->bound, &self->typed, self->w.value != 0 ? FOR_ANY_METHOD : FOR_W_ZERO,
                     BINDING_MOST_WORK))
        return;
    random_integral_print(stderr, error.message, 0, made);
    abort();
}

void random_case_close(random_case *self) {
    binding_clear(&self->bound);
    formula_free(self->w.exact);
    integral_clear(&self->typed);
}

void random_integral_print(FILE *file, const char *name, uint64_t seed,
                           const random_integral *made) {
    fprintf(file, "%s %llu,%s,%s,%s,%s,%s,%s,%s\n", name, (unsigned long long)seed, made->f,
            made->g, made->w, made->from, made->to, made->log, made->power);
}
