#include "problem/messages.h"

#include <stdatomic.h>
#include <stdlib.h>
#include <string.h>

typedef struct kept {
    struct kept *next;
    char text[];
} kept;

/* Without a lock, which a fork could inherit. Two threads may then both add one text. */
const char *keep_message(const char *text) {
    static _Atomic(kept *) newest;
    kept *found = newest;
    while (found && strcmp(found->text, text) != 0)
        found = found->next;
    if (found)
        return found->text;
    kept *added = malloc(sizeof *added + strlen(text) + 1);
    if (!added)
        return "out of memory";
    memcpy(added->text, text, strlen(text) + 1);
    added->next = newest;
    while (!atomic_compare_exchange_weak(&newest, &added->next, added))
        continue;
    return added->text;
}
