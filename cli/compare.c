#include <string.h>

#include "cli/compare_results.h"
#include "cli/entrants.h"
#include "cli/job_truths.h"
#include "cli/progress.h"
#include "experiments/compare/families.h"
#include "experiments/compare/ranking.h"
#include "io/gnuplot.h"

static void print_contest(const contest *match, const char *label, const truth *known) {
    char re[TRUTH_TEXT_SIZE], im[TRUTH_TEXT_SIZE];
    truth_format(known, mpc_realref(known->value), re);
    truth_format(known, mpc_imagref(known->value), im);
    fprintf(output,
            "%s%s\n  re %s\n  im %s\n\n"
            "Time and evaluations of f to reach %s error:\n\n",
            label, known->is_given ? ", with the given truth" : "", re, im,
            match->is_error_absolute ? "an absolute" : "a relative");
    contest_write_ranking(output, match);
    fputc('\n', output);
    fflush(output);
}

static void name_lost(const contest *match, const entrant *by, const trial *rung) {
    char setting[RUNG_TEXT_SIZE], varied[PARAMETER_TEXT_SIZE];
    progress_clear();
    fprintf(stderr, "oscquad: warning: %s on %.80s%s, w = %g%s: %s\n", by->name, match->name,
            format_parameter(", ", &match->varied, varied), match->w,
            format_rung(rung->n, rung->rtol, setting), rung->result.message);
}

static bool all_refused(const contest *match) {
    for (size_t k = 0; k < match->count; k++)
        if (!has_refused(&match->ladders[k]))
            return false;
    return true;
}

static bool is_repeated(const comparison *all) {
    const contest *last = &all->contests[all->count - 1];
    for (const contest *match = all->contests; match < last; match++)
        if (match->w == last->w && match->varied.value == last->varied.value &&
            strcmp(match->name, last->name) == 0)
            return true;
    return false;
}

/* Whether some method says ok, and yet none comes near the truth. */
static bool do_all_miss(const contest *match) {
    bool has_ok = false, is_near = false;
    for (size_t k = 0; k < match->count; k++) {
        const trial *best = match->ladders[k].best;
        has_ok |= best && best->result.status == OQ_OK;
        is_near |= best && best->error <= targets[0];
    }
    return has_ok && !is_near;
}

static bool run_contest(comparison *all, const known_job *at, const char *label, failure *why) {
    const job *problem = at->problem;
    const job_source *source = problem->source;
    char spare[JOB_NAME_SIZE];
    const compare_subject subject = {job_row(source, problem->index) + 1,
                                     job_name(source, problem->index, spare),
                                     NULL,
                                     at->exact.fixed.w,
                                     &at->exact.known,
                                     job_family(source, problem->index),
                                     all->reported->count > 0 && job_is_only_one_named(problem),
                                     job_series(problem),
                                     problem->names.varied,
                                     all->sizes || source->given->scale ? job_series_name(problem)
                                                                        : NULL};
    if (!compare_integral(all, &at->exact.fixed.typed, subject, why))
        return false;
    const contest *match = &all->contests[all->count - 1];
    if (is_repeated(all))
        job_warn(source, problem->index,
                 "an earlier problem has the same name, w and parameter, so `check` cannot tell "
                 "them apart: rename one");
    if (at->exact.known.is_given && do_all_miss(match))
        job_warn(source, problem->index,
                 "no method comes within 1e-6 of the given truth: `oscquad reference` tests it");
    if (!source->given->csv && !all->sizes)
        print_contest(match, label, &at->exact.known);
    return !all_refused(match) || FAIL(why, "none of the methods can do this problem");
}

/* A truth_visitor's `visit`, with a comparison. */
static exit_code compare_at(const known_job *at, void *context) {
    comparison *all = context;
    char label[JOB_LABEL_SIZE];
    job_label(at->problem, at->w_index, label);
    if (!all->sizes) {
        progress_clear();
        fprintf(stderr, "  comparing on %s\n", label);
    }
    if (at->exact.warning.message[0])
        job_warn(at->problem->source, at->problem->index, at->exact.warning.message);
    failure why;
    const exit_code code = !job_can_score(at, &why)            ? EXIT_MISSED
                           : run_contest(all, at, label, &why) ? EXIT_OK
                                                               : EXIT_BAD_INPUT;
    if (code != EXIT_OK)
        job_complain(at->problem->source, at->problem->index, why.message);
    return code;
}

static exit_code compare_all(comparison *all, const job_source *source) {
    const exit_code code = jobs_visit(
        source, &(const truth_visitor){
                    {REFERENCE_DEFAULT_DIGITS, SHARP_DIGITS}, compare_at, .context = all});
    char spare[JOB_NAME_SIZE];
    for (size_t index = 0; index < source->count; index++)
        if (!is_family_chosen(job_family(source, index), source->given->families))
            reported_pass_over(all->reported, job_name(source, index, spare));
    return code;
}

/* Settings and the scale are tried at the first problem's first point, before anything is run. */
static bool check_formulas(const comparison *all, const job_source *source, const arguments *given,
                           failure *why) {
    study_point at = {all->definitions, all->definition_count, .w = 1};
    job first;
    for (size_t index = 0; source && index < source->count && !*at.varied.name; index++) {
        if (!job_parse(&first, source, index, why))
            continue;
        at = job_point(&first, 0);
        at.w = first.has_w ? at.w : NAN;
        job_close(&first);
        if (!has_parameters(source))
            break;
    }
    if (all->sizes && strcmp(at.varied.name, "n") == 0)
        return FAIL(why, "a table's rows are called n, so give the parameter another name");
    at.n = all->sizes ? all->sizes->items[0] : 0;
    double scale;
    failure cause;
    return entrants_check(all, at, why) &&
           (!given->scale || point_evaluate(&at, given->scale, &scale, &cause) ||
            FAIL(why, "--scale: %.900s", cause.message));
}

/* `source` is NULL for the suite. */
static exit_code compare_and_save(comparison *all, const job_source *source,
                                  const arguments *given) {
    const char *folder = given->out ? given->out : "oscquad-compare";
    failure why;
    if (!check_formulas(all, source, given, &why) || !check_inputs_are_safe(given, folder, &why) ||
        !(given->no_plots || gnuplot_check(NULL, 0, &why)) || !stage_check(folder, &why))
        return refuse(&why);
    suite standard = {0};
    exit_code code = source ? compare_all(all, source) : EXIT_OK;
    const bool ran = source || suite_run(&standard, all, given->families, progress_show, &why);
    progress_clear();
    if (ran)
        entrants_name_unmatched(all->reported);
    if (!ran || (all->count > 0 &&
                 !present_comparison(all, source ? NULL : &standard, given, folder, &why)))
        code = refuse(&why);
    suite_clear(&standard);
    return code;
}

static exit_code run(const arguments *given) {
    if (given->suite && (given->problems || given->problem_flag_given || given->vary))
        return refuse(&(const failure){"give --suite or a problem, not both"});
    failure why;
    job_source source = {0};
    reported_results reported = {0};
    size_list sizes;
    comparison all = {.reported = &reported,
                      .sizes = given->sizes ? &sizes : NULL,
                      .definitions = given->definitions.items,
                      .definition_count = given->definitions.count,
                      .time_limit = given->time_limit,
                      .on_lost = name_lost};
    exit_code code = EXIT_OK;
    if ((!given->sizes || size_list_parse(&sizes, given->sizes, &why)) &&
        entrants_gather(&all, given, &code, &why) &&
        (given->suite || jobs_open(&source, given, &why)))
        code = worse(code, compare_and_save(&all, given->suite ? NULL : &source, given));
    else
        code = refuse(&why);
    comparison_clear(&all);
    reported_clear(&reported);
    jobs_close(&source);
    return code;
}

const command compare_command = {
    "compare",
    "rank the methods on your integrals or the standard suite, with pictures",
    "usage: oscquad compare PROBLEM | --suite  [--methods M,M] [--family NAME,NAME]\n"
    "                       [--n LIST] [--scale EXPR]\n"
    "                       [--plugin FILE.so] [--results FILE] [--time-limit SECONDS]\n"
    "                       [--out DIR] [--no-plots] [--format csv]\n\n"
    "Runs each method over a ladder of n or tolerances against a high-precision truth, and prints\n"
    "rankings and a scoreboard. Writes them and the fitted orders as CSV and LaTeX, with "
    "pictures,\n"
    "into DIR (default oscquad-compare).\n\n"
    "  --suite                the built-in integrals; writes them and their truths to suite.csv\n"
    "  --methods M,M          runs and draws these. By default all run, and the pictures show\n"
    "                         yours and the best few others. Settings follow a name, as in\n"
    "                         cmfp:m1=8 or fcc:n=2*n-7\n"
    "  --n LIST               in place of the ladders, tables of errors and times with a row for\n"
    "                         each n. A LIST is written as for --w\n"
    "  --scale EXPR           also gives the absolute error times EXPR, and draws it against w\n"
    "  --family NAME,NAME     only these families of the suite, or of a file's column `family`\n"
    "  --plugin FILE.so       adds that file's methods; may be repeated\n"
    "  --results FILE         adds values computed elsewhere, a CSV file with the columns\n"
    "                         name,w,method,n,re,im and perhaps evaluations,seconds,status,\n"
    "                         estimate; may be repeated\n"
    "  --time-limit SECONDS   for each call of a method (default 10 for a plug-in's). With 0 "
    "there\n"
    "                         is none, and a plug-in runs in this process, as a debugger needs\n\n"
    "  oscquad compare --f 'exp(x)' --g 'x+x^3' --w 1e2,1e4 --from 0 --to 1 --log 0 --out mine\n"
    "  oscquad compare --f 'exp(x)' --w 1e2,1e3 --from 0 --to 1 --log 0 --n 6:12:4:linear\n"
    "  oscquad compare --suite --plugin mine.so\n",
    TAKES_PROBLEM | TAKES_METHODS | TAKES_OUT | TAKES_NO_PLOTS | TAKES_FORMAT | TAKES_PLUGIN |
        TAKES_SUITE | TAKES_RESULTS | TAKES_TIME_LIMIT,
    run,
};
