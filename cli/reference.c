#include "cli/job_truths.h"
#include "cli/parameter_picture.h"
#include "cli/progress.h"
#include "io/csv_write.h"

static void print_truth(const known_job *at) {
    static const char *const verdicts[] = {[GIVEN_UNTESTED] = "",
                                           [GIVEN_UNREAD] = "unreadable",
                                           [GIVEN_AGREES] = "agrees",
                                           [GIVEN_DISAGREES] = "disagrees"};
    const job *problem = at->problem;
    const truth *known = &at->exact.known;
    const size_t w_index = at->w_index;
    const job_source *source = problem->source;
    char re[TRUTH_TEXT_SIZE], im[TRUTH_TEXT_SIZE], label[JOB_LABEL_SIZE];
    truth_format(known, mpc_realref(known->value), re);
    truth_format(known, mpc_imagref(known->value), im);
    const char *certified = known->certified ? "yes" : "no",
               *route = known->is_ball ? "balls" : "panels";
    progress_clear();
    if (source->given->csv) {
        csv_put_text(output, job_name(source, problem->index, label), ',');
        csv_put_number(output, oq_integral_w(problem->integral, w_index), ',');
        fprintf(output, "%s,%s,%zu,%s,", re, im, known->digits, certified);
        csv_put_parameter(output, &problem->names.varied, ',');
        fprintf(output, "%s,%s\n", route, verdicts[at->exact.given]);
    } else {
        if (source->given->problems || source->given->vary || problem->w_count > 1)
            fprintf(output, "%s\n", job_label(problem, w_index, label));
        fprintf(output, "re      %s\nim      %s\ndigits  %zu\ncertified %s\nroute   %s\n", re, im,
                known->digits, certified, route);
        if (at->exact.given != GIVEN_UNTESTED)
            fprintf(output, "given   %s\n", verdicts[at->exact.given]);
    }
    fflush(output);
}

/* A truth_visitor's `visit`, with a parameter_picture. */
static exit_code show(const known_job *at, void *picture) {
    const job *problem = at->problem;
    print_truth(at);
    parameter_picture_add(picture, problem, oq_integral_w(problem->integral, at->w_index),
                          at->exact.known.digits > 0 ? truth_size(&at->exact.known) : NAN);
    failure why;
    const bool has_digits = job_has_digits(at, problem->source->given->digits, &why);
    if (!has_digits)
        job_complain(problem->source, problem->index, why.message);
    if (at->exact.warning.message[0])
        job_complain(problem->source, problem->index, at->exact.warning.message);
    return has_digits && !at->exact.warning.message[0] ? EXIT_OK : EXIT_MISSED;
}

static exit_code run_all(const job_source *source) {
    if (source->given->csv)
        fputs("name,w,re,im,digits,certified,parameter,parameter_value,route,given\n", output);
    parameter_picture picture = parameter_picture_begin(source);
    const exit_code code = jobs_visit(
        source,
        &(const truth_visitor){{source->given->digits}, .visit = show, .context = &picture});
    return worse(code, parameter_picture_end(&picture));
}

static exit_code run(const arguments *given) {
    job_source source;
    failure why;
    const bool is_ready = jobs_open(&source, given, &why) &&
                          (!given->out || has_parameters(&source) ||
                           FAIL(&why, "--out draws |I| against a parameter, so it needs --vary")) &&
                          picture_folder_check(given, &why);
    const exit_code code = is_ready ? run_all(&source) : refuse(&why);
    jobs_close(&source);
    return code;
}

const command reference_command = {
    "reference",
    "compute an integral to 50 digits",
    "usage: oscquad reference PROBLEM [--digits 50] [--format csv] [--out DIR]\n\n"
    "Computes the integral in high precision, to at most 300 digits of |I|. Where it cannot, it\n"
    "says how many it trusts and exits 1. It also exits 1 if a file's column `truth` disagrees.\n"
    "`certified` says whether enclosures bounded the integrand on the whole interval. By the\n"
    "route `balls` the whole error is proved; by `panels` that of the rules is estimated.\n"
    "With --vary, --out draws |I| against the parameter into DIR.\n\n"
    "  oscquad reference --f 'cos(x)' --g 'x^2' --w 1e9 --from 0 --to 1 --log 0\n",
    TAKES_PROBLEM | TAKES_DIGITS | TAKES_FORMAT | TAKES_OUT,
    run,
};
