#include "method.h"

const oq_options oq_default_options = {0};
const oq_result oq_fresh_result = {
    .value = {NAN, NAN}, .estimate = NAN, .message = "ok", .where = NAN};

void *oq_make_room(void *items, const void *first, size_t count, size_t *capacity,
                   size_t item_size) {
    if (count < *capacity)
        return items;
    void *grown = realloc(items == first ? NULL : items, (2 * count + 8) * item_size);
    if (grown && first && items == first)
        memcpy(grown, first, count * item_size);
    *capacity = grown ? 2 * count + 8 : *capacity;
    return grown;
}
