#include "experiments/compare/contenders.h"

#include <ctype.h>
#include <dlfcn.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>

#include "experiments/peers/boost.h"
#include "experiments/peers/gsl.h"

static oq_method auto_plain;
static struct {
    size_t count, built_in; /* those of plug-ins come after ours */
    const oq_method *items[MOST_METHODS];
} contenders;

/* On first use, which comes before any second thread. */
static void list_built_in(void) {
    if (contenders.count > 0)
        return;
    /* A problem is posed with the whole survey only for the registry's own `auto`. */
    auto_plain = *oq_method_auto();
    auto_plain.name = "auto-plain";
    auto_plain.summary = "auto, given only what a plug-in is given";
    contenders.items[contenders.count++] = oq_method_auto();
    contenders.items[contenders.count++] = &auto_plain;
    for (size_t k = 1; oq_method_at(k); k++)
        contenders.items[contenders.count++] = oq_method_at(k);
    for (size_t k = 0; gsl_peer_at(k); k++)
        contenders.items[contenders.count++] = gsl_peer_at(k);
    for (size_t k = 0; boost_peer_at(k); k++)
        contenders.items[contenders.count++] = boost_peer_at(k);
    contenders.built_in = contenders.count;
}

const oq_method *contender_at(size_t index) {
    list_built_in();
    return index < contenders.count ? contenders.items[index] : NULL;
}

const oq_method *contender_find(const char *name) {
    size_t k = 0;
    while (contender_at(k) && strcmp(contender_at(k)->name, name) != 0)
        k++;
    return contender_at(k);
}

bool is_auto_plain(const oq_method *method) {
    return method == &auto_plain;
}

bool is_gsl_name(const char *name) {
    return strncmp(name, "gsl-", 4) == 0;
}

bool is_peer_name(const char *name) {
    return is_gsl_name(name) || strncmp(name, "boost-", 6) == 0;
}

bool is_from_plugin(const oq_method *method) {
    for (size_t k = contenders.built_in; k < contenders.count; k++)
        if (contenders.items[k] == method)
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
    if (contenders.count == MOST_METHODS)
        return FAIL(why, "%s: there are more than %d methods", path, MOST_METHODS);
    contenders.items[contenders.count++] = method;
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
