#include "experiments/compare/contenders.h"

#include <ctype.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "experiments/peers/gsl.h"

static method_list plugged;

static size_t count_of(const oq_method *(*at)(size_t)) {
    size_t count = 0;
    while (at(count))
        count++;
    return count;
}

const oq_method *contender_at(size_t index) {
    const size_t own = count_of(oq_method_at), built_in = own + count_of(gsl_peer_at);
    if (index < built_in)
        return index < own ? oq_method_at(index) : gsl_peer_at(index - own);
    return index - built_in < plugged.count ? plugged.items[index - built_in] : NULL;
}

const oq_method *contender_find(const char *name) {
    size_t k = 0;
    while (contender_at(k) && strcmp(contender_at(k)->name, name) != 0)
        k++;
    return contender_at(k);
}

method_list every_contender(void) {
    method_list list = {0};
    for (; contender_at(list.count); list.count++)
        list.items[list.count] = contender_at(list.count);
    return list;
}

bool is_gsl_name(const char *name) {
    return strncmp(name, "gsl-", 4) == 0;
}

bool is_from_plugin(const oq_method *method) {
    for (size_t k = 0; k < plugged.count; k++)
        if (plugged.items[k] == method)
            return true;
    return false;
}

/* It must be one word of --methods. */
static bool is_good_name(const char *name) {
    if (!name || !isalnum((unsigned char)*name) || strlen(name) > MOST_METHOD_NAME)
        return false;
    while (isalnum((unsigned char)*name) || (*name && strchr("-_.+", *name)))
        name++;
    return !*name;
}

static bool admit(const oq_method *method, const char *path, failure *why) {
    if (!is_good_name(method->name))
        return FAIL(why,
                    "%s: a method's name must begin with a letter or digit, and be at most 40 "
                    "of those and - _ . +",
                    path);
    if (contender_find(method->name))
        return FAIL(why, "%s: the name '%s' is already taken", path, method->name);
    if (!method->integrate || !method->summary)
        return FAIL(why, "%s: %s has no `%s`", path, method->name,
                    method->integrate ? "summary" : "integrate");
    if (method->n_means && !(method->min_n >= 1 && method->min_n <= method->default_n &&
                             method->default_n <= method->max_n))
        return FAIL(why, "%s: %s must have 1 <= min_n <= default_n <= max_n", path, method->name);
    if (count_of(contender_at) == MOST_METHODS)
        return FAIL(why, "%s: there are more than %d methods", path, MOST_METHODS);
    plugged.items[plugged.count++] = method;
    return true;
}

bool contenders_load(const char *path, failure *why) {
    /* Without a slash, dlopen would search the system's folders for the name. */
    char file[PATH_MAX + 2];
    snprintf(file, sizeof file, "%s%s", strchr(path, '/') ? "" : "./", path);
    void *library = dlopen(file, RTLD_NOW | RTLD_LOCAL);
    if (!library)
        return FAIL(why, "cannot load the plug-in: %s", dlerror());
    const union {
        void *address;
        const oq_method *(*function)(size_t);
    } entry = {dlsym(library, "oq_plugin_method")};
    if (!entry.function)
        return FAIL(why, "%s has no function oq_plugin_method, so it is no plug-in", path);
    if (!entry.function(0))
        return FAIL(why, "%s: oq_plugin_method(0) is NULL, so it has no method", path);
    for (size_t k = 0; entry.function(k); k++)
        if (!admit(entry.function(k), path, why))
            return false;
    return true;
}
