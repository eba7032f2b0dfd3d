/* The value of --w: one constant, a list A,B,C, or a range FIRST:LAST:COUNT, which is
 * log-spaced unless :linear follows. */
#ifndef CLI_FREQUENCIES_H
#define CLI_FREQUENCIES_H

#include <oscquad/oscquad.h>

#include "io/failure.h"
#include "problem/integral.h"

typedef struct {
    size_t count;
    bool is_range, is_linear;
    constant *typed; /* the list, or the range's two ends */
    size_t typed_count;
} frequencies;

/* Clear `out` whether or not this succeeds. */
bool frequencies_parse(frequencies *out, const char *text, bool allow_several,
                       const formula_scope *scope, failure *why);
void frequencies_clear(frequencies *list);

double frequency_at(const frequencies *list, size_t index);

/* The same beyond a double. Inside a range, w is the decimal that is printed for it. */
oq_split frequency_split(const frequencies *list, size_t index);

/* The index of the largest |w|. */
size_t frequencies_widest(const frequencies *list);
double frequencies_largest(const frequencies *list);

/* The same as a formula, to be freed. NULL if memory ran out. */
formula *frequency_exact(const frequencies *list, size_t index);

#endif
