#include "cli/commands.h"
#include "cli/jobs.h"
#include "io/csv_write.h"

static void print_truth(const job_source *source, size_t index, const job *problem, double w,
                        const truth *known) {
    char re[TRUTH_TEXT_SIZE], im[TRUTH_TEXT_SIZE], spare[JOB_NAME_SIZE];
    truth_format(known, mpc_realref(known->value), re);
    truth_format(known, mpc_imagref(known->value), im);
    const char *certified = known->certified ? "yes" : "no";
    if (source->given->csv) {
        csv_put_text(stdout, job_name(source, index, spare), ',');
        csv_put_number(stdout, w, ',');
        printf("%s,%s,%zu,%s\n", re, im, known->digits, certified);
    } else {
        if (source->given->problems || problem->w.count > 1)
            printf("%s, w = %.15g\n", job_name(source, index, spare), w);
        printf("re      %s\nim      %s\ndigits  %zu\ncertified %s\n", re, im, known->digits,
               certified);
    }
    fflush(stdout);
}

static exit_code run_job(const job_source *source, size_t index) {
    job problem;
    failure why;
    if (!job_parse(&problem, source, index, &why)) {
        job_complain(source, index, why.message);
        return EXIT_BAD_INPUT;
    }
    exit_code code = EXIT_OK;
    for (size_t k = 0; k < problem.w.count; k++) {
        fixed_job fixed;
        if (!job_fix(&fixed, &problem, k, &why)) {
            job_complain(source, index, why.message);
            code = EXIT_BAD_INPUT;
            continue;
        }
        truth known;
        const bool confirmed = job_truth(&fixed, source->given->digits, &known, &why);
        fixed_job_clear(&fixed);
        print_truth(source, index, &problem, frequency_at(&problem.w, k), &known);
        if (!confirmed) {
            job_complain(source, index, why.message);
            code = worse(code, EXIT_MISSED);
        }
        truth_clear(&known);
    }
    job_close(&problem);
    return code;
}

static exit_code run(const arguments *given) {
    job_source source;
    failure why;
    if (!jobs_open(&source, given, &why))
        return refuse(&why);
    if (given->csv)
        puts("name,w,re,im,digits,certified");
    exit_code code = EXIT_OK;
    for (size_t index = 0; index < source.count; index++)
        code = worse(code, run_job(&source, index));
    jobs_close(&source);
    return code;
}

const command reference_command = {
    "reference",
    "compute an integral to 50 digits",
    "usage: oscquad reference PROBLEM [--digits 50] [--format csv]\n\n"
    "Computes the integral in high precision, to at most 300 digits of |I|, and confirms them by\n"
    "a second evaluation. Where it cannot, it says how many it trusts and exits 1.\n"
    "`certified` says whether enclosures bounded f and g on the whole interval.\n\n"
    "  oscquad reference --f 'cos(x)' --g 'x^2' --w 1e9 --from 0 --to 1 --log 0\n",
    TAKES_PROBLEM | TAKES_DIGITS | TAKES_FORMAT,
    run,
};
