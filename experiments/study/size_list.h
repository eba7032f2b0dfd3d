/* The n of a table's rows. */
#ifndef EXPERIMENTS_SIZE_LIST_H
#define EXPERIMENTS_SIZE_LIST_H

#include "typed/number_list.h"

enum { MOST_SIZES = 256 };

/* Ascending. Those inside a range are rounded. */
typedef struct {
    size_t count;
    size_t items[MOST_SIZES];
} size_list;

bool size_list_parse(size_list *out, const char *text, failure *why);

#endif
