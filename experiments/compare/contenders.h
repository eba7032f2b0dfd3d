/* Every method that the command knows: the library's, GSL's, Boost's, and those of plug-ins. */
#ifndef EXPERIMENTS_CONTENDERS_H
#define EXPERIMENTS_CONTENDERS_H

#include <oscquad/oscquad.h>

#include "io/failure.h"

enum { MOST_METHODS = 64, MOST_METHOD_NAME = 40 };

/* NULL past the end, or if unknown. */
const oq_method *contender_at(size_t index);
const oq_method *contender_find(const char *name);

/* `auto` on equal terms: it is posed each problem exactly as an adaptive plug-in is. */
bool is_auto_plain(const oq_method *method);

/* True of GSL's names, and the second of Boost's too, whether or not this build has them. */
bool is_gsl_name(const char *name);
bool is_peer_name(const char *name);

/* Adds the methods of a shared library, for the rest of the run. Not from several threads. */
bool contenders_load(const char *path, failure *why);

/* Such a method is never called from two threads at once. */
bool is_from_plugin(const oq_method *method);

#endif
