/* A LIST, as --w, --n and --vary take it: one constant, a list A,B,C, or a range FIRST:LAST:COUNT,
 * which is log-spaced unless :linear follows. */
#ifndef TYPED_NUMBER_LIST_H
#define TYPED_NUMBER_LIST_H

#include <oscquad/oscquad.h>

#include "io/failure.h"
#include "problem/integral.h"

/* A constant formula. `label` names it in a message. */
bool parse_real(const char *label, const char *text, double *out, failure *why);
/* One whose value is a whole number from `least` to `most`. */
bool parse_count(const char *label, const char *text, size_t least, size_t most, size_t *out,
                 failure *why);

typedef struct {
    const char *label;
    size_t count;
    bool is_range, is_linear;
    constant *typed; /* the list, or the range's two ends */
    size_t typed_count;
    double *values; /* in place of those, as oq_number_text reads them */
} number_list;

/* Clear `out` whether or not these succeed. */
bool number_list_parse(number_list *out, const char *label, const char *text, bool allow_several,
                       const formula_scope *scope, failure *why);
bool number_list_copy(number_list *out, const char *label, size_t count, const double *values,
                      failure *why);
void number_list_clear(number_list *list);

bool number_is_typed(const number_list *list, size_t index);
double number_at(const number_list *list, size_t index);

/* The same beyond a double. Inside a range, it is the decimal that is printed for it. */
oq_split number_split(const number_list *list, size_t index);

/* The same as a formula, to be freed. NULL if memory ran out. */
formula *number_exact(const number_list *list, size_t index);

/* As it was typed, in a list that was parsed without a scope; inside a range, a short decimal. */
enum { NUMBER_TEXT_SIZE = 32 };
const char *number_text(const number_list *list, size_t index, char spare[NUMBER_TEXT_SIZE]);

/* The index of the largest in size. */
size_t number_list_widest(const number_list *list);

#endif
