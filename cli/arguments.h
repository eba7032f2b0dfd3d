/* The command line, checked and typed. */
#ifndef CLI_ARGUMENTS_H
#define CLI_ARGUMENTS_H

#include <oscquad/typed.h>

#include "io/failure.h"

/* Groups of flags. A command names the ones that it takes. */
typedef enum {
    TAKES_PROBLEM = 1U << 0U,
    TAKES_METHOD = 1U << 1U,
    TAKES_FORMAT = 1U << 2U,
    TAKES_OUT = 1U << 3U,
    TAKES_NO_PLOTS = 1U << 4U,
    TAKES_DIGITS = 1U << 5U,
    TAKES_METHODS = 1U << 6U,
    TAKES_BASELINE = 1U << 7U,
    TAKES_NAMES = 1U << 8U, /* words that are not flags */
    TAKES_PLUGIN = 1U << 9U,
    TAKES_SUITE = 1U << 10U,
    TAKES_RESULTS = 1U << 11U,
    TAKES_TOLERANCE = 1U << 12U,
    TAKES_TIME_LIMIT = 1U << 13U
} flag_group;

enum { MOST_REPEATS = 64 };

/* The values of a flag that may be repeated. */
typedef struct {
    size_t count;
    const char *items[MOST_REPEATS];
} text_list;

/* A text is NULL where its flag was not given. */
typedef struct {
    const char *name, *integrand, *f, *g, *w, *from, *to, *problems, *encoding, *variable, *vary;
    char *log, *power; /* every occurrence, one a line */
    const char *methods, *sizes, *scale, *families, *baseline, *junit, *out;
    char *shared_with_compare; /* the flags that `compare` takes too, as they could be typed */
    text_list definitions, plugins, results;
    oq_options options;
    size_t digits;
    double time_limit; /* NaN if it was not given */
    double growth;
    bool csv, principal_value, no_plots, help, suite, explain, trace, cmfp_plain_sum;
    bool tolerance_given, growth_given, cmfp_given, problem_flag_given;
    char *const *names;
    size_t name_count;
} arguments;

/* argv[0] is the command's name. Clear `out` whether or not this succeeds. */
bool arguments_parse(arguments *out, int argc, char **argv, unsigned groups, failure *why);
void arguments_clear(arguments *parsed);

/* For a caption: the file, the name or the integrand. Empty for parts without a name. */
const char *problem_title(const arguments *given);

#endif
