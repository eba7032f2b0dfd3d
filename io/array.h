#ifndef IO_ARRAY_H
#define IO_ARRAY_H

#include <math.h>
#include <stdint.h>
#include <stdlib.h>

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* For an array that has only ever grown by this function: returns it with room for one more
 * item, or NULL, leaving it as it was. The capacity doubles whenever `count` is a power of 2. */
static inline void *array_grow(void *items, size_t count, size_t item_size) {
    if (items && (count & (count - 1)) != 0)
        return items;
    return count < SIZE_MAX / 2 / item_size ? realloc(items, (count ? 2 * count : 1) * item_size)
                                            : NULL;
}

/* The index of the k-th of `chosen` items that are spread evenly over `count`, from the first to
 * the last. */
static inline size_t spread_index(size_t k, size_t chosen, size_t count) {
    return chosen > 1 ? k * (count - 1) / (chosen - 1) : 0;
}

/* The index of the first sorted item that `order` does not put before `key`; or `count`. */
static inline size_t first_not_below(const void *key, const void *items, size_t count,
                                     size_t item_size, int (*order)(const void *, const void *)) {
    size_t low = 0;
    for (size_t high = count; low < high;) {
        const size_t middle = low + (high - low) / 2;
        if (order((const char *)items + middle * item_size, key) < 0)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* For qsort. */
static inline int ascending_doubles(const void *a, const void *b) {
    const double x = *(const double *)a, y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Sorts them. The lower of two middles, so that it is one of them; NaN of none. */
static inline double median_of(double *values, size_t count) {
    if (count == 0)
        return NAN;
    qsort(values, count, sizeof *values, ascending_doubles);
    return values[(count - 1) / 2];
}

#endif
