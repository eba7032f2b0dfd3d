/* The points at which a divisor, or the argument of a log, a root, a power or abs, vanishes. */
#ifndef TERMS_ROOTS_H
#define TERMS_ROOTS_H

#include "formula/algebra.h"

enum { MOST_ROOTS = 66 };

typedef struct {
    size_t count;
    bool is_full;              /* a point found no room */
    arf_struct at[MOST_ROOTS]; /* ascending, to POINT_BITS */
} root_list;

/* The limits are always listed, and so is the origin between them. The search is by samples, and
 * may miss a root: the survey still finds that one. */
void roots_find(root_list *out, algebra *nodes, node a, const arf_t low, const arf_t high);
/* The same, and then once more in each dip, and on every scale beside each point that was found. */
void roots_find_closely(root_list *out, algebra *nodes, node a, const arf_t low, const arf_t high);
void roots_clear(root_list *self);

/* A list of the limits alone. A point that is there already, or finds no room, is not inserted. */
void roots_of_limits(root_list *out, const arf_t low, const arf_t high);
void roots_insert(root_list *self, const arf_t x);

/* Whether the formula has a log, a root, Y, K, or a power that need not be whole. */
bool has_branch_point(const formula *expression);

#endif
