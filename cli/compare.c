#include <stdlib.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/jobs.h"
#include "experiments/compare/compare_output.h"
#include "io/gnuplot.h"

static bool choose_methods(method_list *chosen, const char *names, failure *why) {
    *chosen = names ? (method_list){0} : every_contender();
    while (names) {
        char name[64];
        names += strspn(names, " ");
        snprintf(name, sizeof name, "%.*s", (int)strcspn(names, ", "), names);
        const oq_method *method = parse_method(name, why);
        if (!method)
            return false;
        size_t k = 0;
        while (k < chosen->count && chosen->items[k] != method)
            k++;
        if (k == chosen->count && k < MOST_METHODS)
            chosen->items[chosen->count++] = method;
        names += strcspn(names, ", ");
        names = *names ? names + 1 : NULL;
    }
    return true;
}

static void print_contest(const contest *match, const truth *known) {
    char re[TRUTH_TEXT_SIZE], im[TRUTH_TEXT_SIZE];
    truth_format(known, mpc_realref(known->value), re);
    truth_format(known, mpc_imagref(known->value), im);
    printf("%s, w = %.15g\n  re %s\n  im %s\n\n"
           "Time and evaluations of f to reach a relative error:\n\n",
           match->name, match->w, re, im);
    contest_write_ranking(stdout, match);
    putchar('\n');
    fflush(stdout);
}

static exit_code compare_at(comparison *all, const job_source *source, size_t index,
                            const job *problem, size_t w_index, const method_list *methods) {
    char spare[JOB_NAME_SIZE];
    truth known;
    failure why;
    const compare_subject subject = {index + 1, job_name(source, index, spare), &problem->bound,
                                     frequency_split(&problem->w, w_index), &known};
    exit_code code = EXIT_OK;
    fprintf(stderr, "  comparing on %.80s at w = %g\n", subject.name, subject.w.high);
    if (!job_truth(problem, w_index, REFERENCE_DEFAULT_DIGITS, DIGITS_TO_JUDGE, &known, &why)) {
        code = EXIT_MISSED;
    } else if (!compare_run(all, &subject, methods, &why)) {
        code = EXIT_BAD_INPUT;
    } else {
        const contest *match = &all->contests[all->count - 1];
        if (!source->given->csv)
            print_contest(match, &known);
        if (!match->ladders[0].best) {
            failure_set(&why, "none of the methods can do this problem");
            code = EXIT_BAD_INPUT;
        }
    }
    if (code != EXIT_OK)
        job_complain(source, index, why.message);
    truth_clear(&known);
    return code;
}

static exit_code compare_all(comparison *all, const job_source *source,
                             const method_list *methods) {
    exit_code code = EXIT_OK;
    for (size_t index = 0; index < source->count; index++) {
        job problem;
        failure why;
        if (!job_open(&problem, source, index, &why)) {
            job_complain(source, index, why.message);
            code = EXIT_BAD_INPUT;
            continue;
        }
        for (size_t k = 0; k < problem.w.count; k++)
            code = worse(code, compare_at(all, source, index, &problem, k, methods));
        job_close(&problem);
    }
    return code;
}

static bool save(const comparison *all, const char *folder, bool draws, failure *why) {
    stage output;
    const bool ok = stage_open(&output, folder, why) &&
                    comparison_save(all, &output, draws ? &output : NULL, why) &&
                    stage_commit(&output, why);
    stage_discard(&output);
    if (ok)
        fprintf(stderr, "Wrote compare.csv, ranking.csv%s in %s\n",
                draws ? " and the pictures" : "", folder);
    return ok;
}

static exit_code run(const arguments *given) {
    const char *folder = given->out ? given->out : "oscquad-compare";
    method_list methods;
    job_source source;
    failure why;
    if (!choose_methods(&methods, given->methods, &why) || !jobs_open(&source, given, &why))
        return refuse(&why);
    comparison all = {0};
    const bool ready =
        (given->no_plots || gnuplot_check(NULL, 0, &why)) && stage_check(folder, &why);
    exit_code code = ready ? compare_all(&all, &source, &methods) : refuse(&why);
    if (all.count > 0 && given->csv)
        comparison_write_csv(stdout, &all);
    if (all.count > 0 && !save(&all, folder, !given->no_plots, &why))
        code = refuse(&why);
    comparison_clear(&all);
    jobs_close(&source);
    return code;
}

const command compare_command = {
    "compare",
    "rank the methods on an integral, with pictures",
    "usage: oscquad compare PROBLEM [--methods M,M] [--out DIR] [--no-plots] [--format csv]\n\n"
    "Runs each method over a ladder of n or tolerances against a 50-digit truth, and prints a\n"
    "ranking. Writes compare.csv, ranking.csv and work-precision diagrams into DIR (default\n"
    "oscquad-compare).\n\n"
    "  oscquad compare --f 'exp(x)' --g 'x+x^3' --w 1e2,1e4 --from 0 --to 1 --log 0 --out mine\n",
    TAKES_PROBLEM | TAKES_METHODS | TAKES_OUT | TAKES_NO_PLOTS | TAKES_FORMAT,
    run,
};
