#include "experiments/study/size_list.h"

#include <stdlib.h>

static int ascending_sizes(const void *a, const void *b) {
    const size_t x = *(const size_t *)a, y = *(const size_t *)b;
    return (x > y) - (x < y);
}

static bool fill_sizes(size_list *out, const number_list *list, failure *why) {
    if (list->count > MOST_SIZES)
        return FAIL(why, "%s: a table has at most %d rows", list->label, MOST_SIZES);
    for (; out->count < list->count; out->count++) {
        const double value = number_at(list, out->count);
        if (value < 1 || value > 1e9 ||
            (number_is_typed(list, out->count) && value != floor(value)))
            return FAIL(why, "%s: %.15g is not a whole number from 1 to 1e9", list->label, value);
        out->items[out->count] = (size_t)round(value);
    }
    qsort(out->items, out->count, sizeof *out->items, ascending_sizes);
    for (size_t k = 1; k < out->count; k++)
        if (out->items[k] == out->items[k - 1])
            return FAIL(why, "%s has %zu twice%s", list->label, out->items[k],
                        list->is_range ? ": a range is FIRST:LAST:COUNT, as in 16:28:7:linear"
                                       : "");
    return true;
}

bool size_list_parse(size_list *out, const char *text, failure *why) {
    number_list list;
    out->count = 0;
    const bool ok =
        number_list_parse(&list, "--n", text, true, NULL, why) && fill_sizes(out, &list, why);
    number_list_clear(&list);
    return ok;
}
