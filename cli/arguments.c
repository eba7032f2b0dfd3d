#include "cli/arguments.h"

#include <ctype.h>
#include <getopt.h>
#include <math.h>
#include <stdio.h>
#include <string.h>

#include "formula/names.h"
#include "io/array.h"
#include "io/markup.h"
#include "io/text.h"
#include "reference/truth.h"
#include "typed/number_list.h"

typedef enum { SWITCH, TEXT, LIST, REPEATED, WHOLE, REAL, FORMAT } value_kind;

typedef struct {
    const char *name;
    unsigned group; /* 0: every command takes it */
    value_kind kind;
    size_t offset; /* of its field in `arguments` */
    size_t least, most;
} flag;

#define FIELD(member) .offset = offsetof(arguments, member)
static const size_t any_size = (size_t)1 << 31U;

static const flag flags[] = {
    {"help", 0, SWITCH, FIELD(help)},
    {"integrand", TAKES_PROBLEM, TEXT, FIELD(integrand)},
    {"let", TAKES_PROBLEM, REPEATED, FIELD(definitions)},
    {"variable", TAKES_PROBLEM, TEXT, FIELD(variable)},
    {"vary", TAKES_PROBLEM, TEXT, FIELD(vary)},
    {"explain", TAKES_METHOD, SWITCH, FIELD(explain)},
    {"trace", TAKES_METHOD, SWITCH, FIELD(trace)},
    {"f", TAKES_PROBLEM, TEXT, FIELD(f)},
    {"g", TAKES_PROBLEM, TEXT, FIELD(g)},
    {"w", TAKES_PROBLEM, TEXT, FIELD(w)},
    {"from", TAKES_PROBLEM, TEXT, FIELD(from)},
    {"to", TAKES_PROBLEM, TEXT, FIELD(to)},
    {"log", TAKES_PROBLEM, LIST, FIELD(log)},
    {"power", TAKES_PROBLEM, LIST, FIELD(power)},
    {"principal-value", TAKES_PROBLEM, SWITCH, FIELD(principal_value)},
    {"name", TAKES_PROBLEM, TEXT, FIELD(name)},
    {"problems", TAKES_PROBLEM, TEXT, FIELD(problems)},
    {"encoding", TAKES_PROBLEM, TEXT, FIELD(encoding)},
    {"method", TAKES_METHOD, TEXT, FIELD(options.method)},
    {"n", TAKES_METHOD, WHOLE, FIELD(options.n), .least = 1},
    {"rtol", TAKES_TOLERANCE, REAL, FIELD(options.rtol)},
    {"atol", TAKES_TOLERANCE, REAL, FIELD(options.atol)},
    {"peak-rtol", TAKES_METHOD, REAL, FIELD(options.peak_rtol)},
    {"max-evaluations", TAKES_METHOD, WHOLE, FIELD(options.max_evaluations), .least = 1},
    {"alpert-order", TAKES_METHOD, WHOLE, FIELD(options.alpert_order), .least = 1},
    {"cmfp-s", TAKES_METHOD, WHOLE, FIELD(options.cmfp.s), .least = 1},
    {"cmfp-m1", TAKES_METHOD, WHOLE, FIELD(options.cmfp.m1), .least = 1},
    {"cmfp-m2", TAKES_METHOD, WHOLE, FIELD(options.cmfp.m2), .least = 1},
    {"cmfp-r", TAKES_METHOD, WHOLE, FIELD(options.cmfp.stationary_order)},
    {"cmfp-mu", TAKES_METHOD, REAL, FIELD(options.cmfp.singularity_index)},
    {"cmfp-sigma", TAKES_METHOD, REAL, FIELD(options.cmfp.sigma)},
    {"cmfp-plain-sum", TAKES_METHOD, SWITCH, FIELD(cmfp_plain_sum)},
    {"digits", TAKES_DIGITS, WHOLE, FIELD(digits), .least = 1, .most = OQ_MOST_DIGITS},
    {"format", TAKES_FORMAT, FORMAT, FIELD(csv)},
    {"out", TAKES_OUT, TEXT, FIELD(out)},
    {"no-plots", TAKES_NO_PLOTS, SWITCH, FIELD(no_plots)},
    {"methods", TAKES_METHODS, TEXT, FIELD(methods)},
    {"n", TAKES_METHODS, TEXT, FIELD(sizes)},
    {"scale", TAKES_METHODS, TEXT, FIELD(scale)},
    {"baseline", TAKES_BASELINE, TEXT, FIELD(baseline)},
    {"growth", TAKES_BASELINE, REAL, FIELD(growth)},
    {"junit", TAKES_BASELINE, TEXT, FIELD(junit)},
    {"plugin", TAKES_PLUGIN, REPEATED, FIELD(plugins)},
    {"results", TAKES_RESULTS, REPEATED, FIELD(results)},
    {"suite", TAKES_SUITE, SWITCH, FIELD(suite)},
    {"family", TAKES_SUITE, TEXT, FIELD(families)},
    {"time-limit", TAKES_TIME_LIMIT, REAL, FIELD(time_limit)},
};

enum { FLAG_COUNT = COUNT(flags), FIRST_CODE = 256 };

/* As in "1 -0.5", which is two points in a problem file, and one difference in a formula. */
static bool may_be_two_items(const char *item) {
    char last = ':'; /* that is no blank */
    for (const char *c = item; *c; last = isblank((unsigned char)*c) ? last : *c, c++)
        if ((*c == '-' || *c == '+') && !strchr(":(,+-*/^", last) &&
            isblank((unsigned char)c[-1]) && !isblank((unsigned char)c[1]))
            return true;
    return false;
}

static bool append_line(char **list, const char *label, const char *item, failure *why) {
    if (may_be_two_items(item))
        return FAIL(why, "%s takes one point: repeat it for each, or write a sum without spaces",
                    label);
    char *longer = text_joined(*list ? *list : "", item, "\n");
    if (!longer)
        return out_of_memory(why);
    free(*list);
    *list = longer;
    return true;
}

static bool append_text(text_list *list, const char *label, const char *text, failure *why) {
    if (list->count == MOST_REPEATS)
        return FAIL(why, "%s is given more than %d times", label, MOST_REPEATS);
    list->items[list->count++] = text;
    return true;
}

static bool store(arguments *out, const flag *given, const char *value, failure *why) {
    void *field = (char *)out + given->offset;
    char label[32];
    snprintf(label, sizeof label, "--%s", given->name);
    if (given->kind != SWITCH && !value[0])
        return FAIL(why, "%s is empty", label);
    if (given->kind != SWITCH && strncmp(value, "--", 2) == 0 && value[2] >= 'a' && value[2] != 'x')
        return FAIL(why, "%s needs a value before %.40s", label, value);
    switch (given->kind) {
    case SWITCH:
        *(bool *)field = true;
        return true;
    case TEXT:
        *(const char **)field = value;
        return true;
    case LIST:
        return append_line(field, label, value, why);
    case REPEATED:
        return append_text(field, label, value, why);
    case WHOLE:
        return parse_count(label, value, given->least, given->most ? given->most : any_size, field,
                           why);
    case REAL:
        return parse_real(label, value, field, why);
    default:
        *(bool *)field = strcmp(value, "csv") == 0;
        return *(bool *)field || strcmp(value, "text") == 0 ||
               FAIL(why, "--format is text or csv, not '%.40s'", value);
    }
}

static void note_kind(arguments *out, const flag *given) {
    out->tolerance_given |= text_is_one_of(given->name, "rtol atol peak-rtol");
    out->growth_given |= strcmp(given->name, "growth") == 0;
    out->cmfp_given |= strncmp(given->name, "cmfp", 4) == 0;
    out->problem_flag_given |=
        given->group == TAKES_PROBLEM &&
        !text_is_one_of(given->name, "problems encoding let vary variable principal-value");
}

/* If `compare` takes it too. `value` is NULL for a switch. */
static void retype(FILE *shared, const char *name, unsigned group, const char *value) {
    if (!(group & (TAKES_PROBLEM | TAKES_PLUGIN | TAKES_RESULTS | TAKES_TIME_LIMIT)))
        return;
    fprintf(shared, " --%s%s", name, value ? " " : "");
    if (value)
        shell_put_word(shared, value);
}

/* getopt_long takes any unique prefix, which a flag added later could make ambiguous. */
static bool is_spelled_out(const char *typed, const flag *given) {
    return strcspn(typed + 2, "=") == strlen(given->name);
}

static bool parse_flags(arguments *out, int argc, char **argv, unsigned groups, FILE *shared,
                        failure *why) {
    struct option options[FLAG_COUNT + 1] = {{0}};
    bool seen[FLAG_COUNT] = {false};
    for (int k = 0, count = 0; k < FLAG_COUNT; k++)
        if (!(flags[k].group & ~groups))
            options[count++] =
                (struct option){flags[k].name, flags[k].kind != SWITCH, NULL, FIRST_CODE + k};
    for (int code; (code = getopt_long(argc, argv, ":h", options, NULL)) != -1;) {
        if (code == ':')
            return FAIL(why, "%s needs a value", argv[optind - 1]);
        if (code == '?' && optopt > 0 && optopt < FIRST_CODE)
            return FAIL(why, "there is no flag -%c: flags begin with two dashes", optopt);
        const size_t k = code >= FIRST_CODE ? (size_t)(code - FIRST_CODE) : 0;
        const char *typed =
            argv[optind - (code >= FIRST_CODE && optarg == argv[optind - 1] ? 2 : 1)];
        if (code == '?' || (code != 'h' && !is_spelled_out(typed, &flags[k])))
            return FAIL(why, "%s has no flag %.60s: see `oscquad %s --help`", argv[0], typed,
                        argv[0]);
        if (seen[k] && flags[k].kind != LIST && flags[k].kind != REPEATED)
            return FAIL(why, "--%s is given twice", flags[k].name);
        seen[k] = true;
        note_kind(out, &flags[k]);
        retype(shared, flags[k].name, flags[k].group, optarg);
        if (!store(out, &flags[k], optarg, why))
            return false;
    }
    return true;
}

/* getopt would take an integrand such as -log(x) for flags. */
static bool is_integrand(const char *typed) {
    return typed[0] != '-' || (typed[1] != '-' && (strlen(typed) > 2 || typed[1] == 'x' ||
                                                   isdigit((unsigned char)typed[1])));
}

static bool parse_all(arguments *out, int argc, char **argv, unsigned groups, FILE *shared,
                      failure *why) {
    const char *bare =
        (groups & TAKES_PROBLEM) && argc > 1 && is_integrand(argv[1]) ? argv[1] : NULL;
    if (bare) {
        argv[1] = argv[0];
        argv++;
        argc--;
    }
    if (!parse_flags(out, argc, argv, groups, shared, why))
        return false;
    const oq_options *options = &out->options;
    if (out->tolerance_given && (options->rtol < 0 || options->atol < 0 || options->peak_rtol < 0 ||
                                 options->rtol + options->atol + options->peak_rtol == 0))
        return FAIL(why, "%s must not be negative, and one must be positive",
                    groups & TAKES_METHOD ? "--rtol, --atol and --peak-rtol" : "--rtol and --atol");
    if (out->time_limit < 0)
        return FAIL(why, "--time-limit is a number of seconds, or 0 for none");
    if (out->growth < 1)
        return FAIL(why, "--growth is the factor by which an error may grow, and so at least 1");
    out->options.cmfp_plain_sum = out->cmfp_plain_sum;
    const bool needs_integrand =
        (groups & TAKES_PROBLEM) && !out->integrand && !out->f && !out->problems && !out->suite;
    if (!bare && needs_integrand && optind < argc)
        bare = argv[optind++];
    out->names = argv + optind;
    out->name_count = (size_t)(argc - optind);
    if ((bare && !needs_integrand) || (out->name_count > 0 && !(groups & TAKES_NAMES)))
        return FAIL(why, "unexpected '%.60s': put a formula that has spaces in quotes",
                    out->name_count > 0 ? argv[optind] : bare);
    out->integrand = bare ? bare : out->integrand;
    out->problem_flag_given |= bare != NULL;
    if (bare)
        retype(shared, "integrand", TAKES_PROBLEM, bare);
    return true;
}

bool arguments_parse(arguments *out, int argc, char **argv, unsigned groups, failure *why) {
    *out = (arguments){.digits = REFERENCE_DEFAULT_DIGITS, .time_limit = NAN, .growth = 2};
    size_t length;
    FILE *shared = open_memstream(&out->shared_with_compare, &length);
    if (!shared)
        return out_of_memory(why);
    const bool ok = parse_all(out, argc, argv, groups, shared, why);
    return (fclose(shared) == 0 || out_of_memory(why)) && ok;
}

void arguments_clear(arguments *parsed) {
    free(parsed->log);
    free(parsed->power);
    free(parsed->shared_with_compare);
}

const char *problem_title(const arguments *given) {
    return given->suite       ? "the suite"
           : given->problems  ? given->problems
           : given->name      ? given->name
           : given->integrand ? given->integrand
                              : "";
}
