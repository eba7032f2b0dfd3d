#include "problem/messages.h"

#include <stdlib.h>
#include <string.h>

typedef struct kept {
    struct kept *next;
    char text[];
} kept;

const char *keep_message(const char *text) {
    static kept *newest;
    kept *found;
#pragma omp critical(kept_messages)
    {
        for (found = newest; found && strcmp(found->text, text) != 0;)
            found = found->next;
        if (!found && (found = malloc(sizeof *found + strlen(text) + 1))) {
            memcpy(found->text, text, strlen(text) + 1);
            found->next = newest;
            newest = found;
        }
    }
    return found ? found->text : "out of memory";
}
