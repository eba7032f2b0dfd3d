#include "experiments/compare/entrant.h"

#include <string.h>

const entrant *entrant_named(const char *text, failure *why) {
    static entrant known[2 * MOST_METHODS];
    entrant *found = known;
    while (found->method && strcmp(found->name, text) != 0)
        found++;
    if (found->method)
        return found;
    char name[ENTRANT_NAME_SIZE];
    snprintf(name, sizeof name, "%.*s", (int)strcspn(text, ":"), text);
    const oq_method *method = contender_find(name);
    if (!method && is_gsl_name(name) && !contender_find("gsl-qags"))
        failure_set(why, "%.60s needs GSL, and this oscquad was built without it", name);
    else if (!method && !is_gsl_name(name) && is_peer_name(name) && !contender_find("boost-de"))
        failure_set(why, "%.60s needs Boost.Math, and this oscquad was built without it", name);
    else if (!method && strchr(name, '='))
        failure_set(why, "'%.60s' is no method: a setting follows a colon, as in cmfp:m1=8:m2=8",
                    name);
    else if (!method)
        failure_set(why,
                    "there is no method '%.60s': `oscquad methods` lists them, and a plug-in's "
                    "needs --plugin",
                    name);
    else if (strlen(text) >= sizeof found->name)
        failure_set(why, "%.60s: with its settings, a name has at most %d bytes", name,
                    ENTRANT_NAME_SIZE - 1);
    else if (found == &known[2 * MOST_METHODS - 1])
        failure_set(why, "there are more than %d methods", MOST_METHODS);
    else
        found->method = method;
    if (!found->method)
        return NULL;
    snprintf(found->name, sizeof found->name, "%s", text);
    return found;
}

bool entrants_add(entrant_list *list, const entrant *added, failure *why) {
    for (size_t k = 0; k < list->count; k++)
        if (list->items[k] == added)
            return true;
    if (list->count == MOST_METHODS)
        return FAIL(why, "there are more than %d methods", MOST_METHODS);
    list->items[list->count++] = added;
    return true;
}

bool entrants_add_named(entrant_list *list, const char *text, failure *why) {
    const entrant *added = entrant_named(text, why);
    return added && entrants_add(list, added, why);
}

bool entrants_add_all(entrant_list *list, failure *why) {
    for (size_t k = 0; contender_at(k); k++)
        if (!entrants_add_named(list, contender_at(k)->name, why))
            return false;
    /* CMFP's defaults are the paper's. Of the higher orders that we tried on its examples, these
     * cost least. */
    return entrants_add_named(list, "cmfp:m1=8:m2=12", why);
}

bool has_method(const entrant_list *list, const oq_method *method) {
    for (size_t k = 0; k < list->count; k++)
        if (method && list->items[k]->method == method)
            return true;
    return false;
}
