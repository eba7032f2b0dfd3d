#include <math.h>
#include <string.h>

#include "cli/explain.h"
#include "cli/file_rows.h"
#include "cli/sweep.h"
#include "cli/trace.h"
#include "experiments/compare/settings.h"

/* A flag that the method would ignore is refused, lest the user believe that it took effect. */
static bool check_options(const oq_method *method, const arguments *given, failure *why) {
    const oq_options *options = &given->options;
    if (!method->n_means && options->n)
        return FAIL(why, "%s takes --rtol and --atol, not --n. For a fixed rule add --method",
                    method->name);
    if (method->n_means && (options->n || oq_method_find(method->name) != method) &&
        (given->tolerance_given || options->max_evaluations))
        return FAIL(why, "%s is a fixed rule: %s, it has no tolerance or budget", method->name,
                    is_from_plugin(method) ? "in a plug-in" : "with --n");
    if (options->n && (options->n < method->min_n || options->n > method->max_n))
        return FAIL(why, "--n is too %s: for %s it must be from %zu to %zu",
                    options->n < method->min_n ? "small" : "large", method->name, method->min_n,
                    method->max_n);
    if (!isnan(given->time_limit) && !is_from_plugin(method))
        return FAIL(why, "--time-limit goes with a plug-in's method. Ours take --max-evaluations");
    if (given->cmfp_given && strcmp(method->name, "cmfp") != 0)
        return FAIL(why, "the --cmfp flags go with --method cmfp");
    if (options->alpert_order && strcmp(method->name, "alpert") != 0)
        return FAIL(why, "--alpert-order goes with --method alpert");
    if (given->trace && method != oq_method_auto() && !is_auto_plain(method))
        return FAIL(why, "--trace goes with the method auto");
    if (given->trace && (given->problems || given->vary))
        return FAIL(why,
                    "--trace follows one integral: give it in flags, without --problems or --vary");
    if (options->peak_rtol > 0 && given->problems)
        return FAIL(why,
                    "--peak-rtol goes with a list or range in --w; a file's rows are no curve");
    return true;
}

static bool check_picture(const job_source *source, failure *why) {
    const arguments *given = source->given;
    if (given->out && !has_parameters(source) &&
        (given->problems || !given->w || !strpbrk(given->w, ",:")))
        return FAIL(why, "--out draws |I|, so it needs a list or range in --w, or --vary");
    return picture_folder_check(given, why);
}

/* Its settings become options, as if they had been flags. In them, n is --n. */
static const oq_method *choose_method(arguments *given, tuned_options *tuned, failure *why) {
    const entrant *by =
        entrant_named(given->options.method ? given->options.method : oq_method_auto()->name, why);
    if (!by)
        return NULL;
    const study_point at = {given->definitions.items, given->definitions.count, .w = NAN,
                            .n = given->options.n};
    /* --n goes with a setting of n only as the n of a formula. */
    tuned->options = given->options;
    failure cause;
    oq_options flags = given->options;
    const study_point without_n = {at.definitions, at.definition_count, .w = NAN};
    flags.n = settings_apply(tuned, by, &without_n, &cause) == SETTINGS_WRONG ? 0 : flags.n;
    const char *twice = setting_given_twice(by, &flags);
    if (twice) {
        failure_set(why, "%s: %s is given both as a setting and by a flag", by->name, twice);
        return NULL;
    }
    if (settings_apply(tuned, by, &at, &cause) != SETTINGS_OK) {
        failure_set(why, "%s: %.800s", by->name, cause.message);
        return NULL;
    }
    given->options = tuned->options;
    return by->method;
}

static exit_code integrate_flags(const job_source *source, const oq_method *method) {
    if (source->given->trace && source->has_w_list)
        return refuse(&(const failure){"--trace follows one integral: give one w"});
    if (source->given->vary && !source->has_w_list)
        return integrate_file(source, method);
    result_rows rows = rows_begin(source, method, source->has_w_list);
    exit_code code = EXIT_OK;
    for (size_t index = 0; index < source->count && !ferror(output); index++) {
        job problem;
        failure why;
        if (!job_parse(&problem, source, index, &why)) {
            rows_add_bad(&rows, index, why.message);
            continue;
        }
        code = worse(code, integrate_sweep(&rows, &problem));
        job_close(&problem);
    }
    return worse(code, rows_end(&rows));
}

static void explain_all(const job_source *source, const oq_method *method) {
    for (size_t index = 0; index < source->count; index++) {
        job problem;
        failure why;
        if (!job_parse(&problem, source, index, &why))
            continue;
        if (source->file.rows)
            note_repeats(&problem);
        explain_job(source->given->csv ? stderr : output, &problem, method);
        job_close(&problem);
    }
}

static exit_code run(const arguments *parsed) {
    arguments with_trace = *parsed, *given = &with_trace;
    given->options.trace = given->trace ? trace_print : NULL;
    given->options.trace_data = &(trace_printer){given->csv ? stderr : output};
    failure why;
    tuned_options tuned;
    const oq_method *method = choose_method(given, &tuned, &why);
    if (!method || !check_options(method, given, &why))
        return refuse(&why);
    job_source source;
    const bool is_ready = jobs_open(&source, given, &why) && check_picture(&source, &why);
    if (is_ready && given->explain)
        explain_all(&source, method);
    const exit_code code =
        !is_ready ? refuse(&why)
                  : (given->problems ? integrate_file : integrate_flags)(&source, method);
    jobs_close(&source);
    return code;
}

const command integrate_command = {
    "integrate",
    "compute an integral in double precision",
    "usage: oscquad integrate PROBLEM [--method M] [--n N] [--rtol R] [--atol A] [--format csv]\n\n"
    "  --explain              first print the terms, factors and cuts that were found\n"
    "  --trace                print auto's parts and panels, and what ended the refinement\n"
    "  --method M             one of `oscquad methods` (default auto), perhaps with settings, as "
    "in\n"
    "                         cmfp:m1=8\n"
    "  --plugin FILE.so       adds that file's methods; may be repeated\n"
    "  --time-limit SECONDS   for each row of a plug-in's method (default none)\n"
    "  --rtol R --atol A      aim at an error of max(A, R |I|) (default R = 1e-10)\n"
    "  --peak-rtol P          with several w, also accept P times the largest |I| among them\n"
    "  --max-evaluations N    the most evaluations of f (default 1e6)\n"
    "  --n N                  the size of a fixed rule (default: raised to meet the tolerance)\n"
    "  --alpert-order K       2, 4, 8 or 16\n"
    "  --cmfp-s, --cmfp-m1, --cmfp-m2, --cmfp-r, --cmfp-mu, --cmfp-sigma\n"
    "                         the paper's parameters of CMFP\n"
    "  --cmfp-plain-sum       add CMFP's panels without compensation, as its paper does\n"
    "  --out DIR              also draw |I| into DIR, against the parameter or a list of w\n\n"
    "  oscquad integrate 'exp(x)*log(x)*cos(w*x)' --w 1e7 --from 0 --to 1\n"
    "  oscquad integrate --f 'exp(x)' --w 100 --from 0 --to 1 --log 0 --method levin --n 11\n"
    "  oscquad integrate --f 1 --g 'cos(x)' --w 1:1e3:200 --from 0 --to pi --atol 1e-10\n",
    TAKES_PROBLEM | TAKES_METHOD | TAKES_TOLERANCE | TAKES_FORMAT | TAKES_OUT | TAKES_PLUGIN |
        TAKES_TIME_LIMIT,
    run,
};
