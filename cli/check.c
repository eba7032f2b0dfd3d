#include "cli/commands.h"
#include "cli/jobs.h"
#include "experiments/compare/baseline.h"

/* Thirteen beyond a double's, and quicker than 50. */
enum { CHECK_DIGITS = 30 };

static exit_code check_paper(void) {
    cell_table computed[TABLE_8 + 1] = {{0}};
    instance_cache truths = {.digits = CHECK_DIGITS};
    failure why;
    bool ok = true;
    for (table_id id = TABLE_1; ok && id <= TABLE_8; id++)
        if (tables[id].measured != SECONDS)
            ok = cells_compute(&computed[id], &tables[id], &truths, oq_method_find, &why);
    instance_cache_clear(&truths);
    return ok ? print_verdicts(computed, TABLE_8 + 1) : refuse(&why);
}

static void print_regression(const baseline_row *row, const char *how) {
    printf("%s, w = %g, %s, ", row->name, row->w, row->method);
    if (row->n > 0)
        printf("n = %zu", row->n);
    else
        printf("rtol = %g", row->rtol);
    printf(" (baseline line %zu): %s\n", row->line, how);
}

static bool holds_unsplit(const baseline_row *row, const judged_job *at) {
    posed_integral unsplit;
    formula_error error;
    failure how;
    if (!at->posed.adaptive.terms.found ||
        !posed_init(&unsplit, &at->fixed.typed, at->fixed.w, FIND_NOTHING, &error))
        return false;
    const bool holds = baseline_row_holds(row, &unsplit, at->fixed.w, &at->known, &how);
    posed_clear(&unsplit);
    return holds;
}

/* Returns how many of the rows got worse. */
static size_t check_rows(const baseline *earlier, baseline_row *rows, size_t count,
                         const job *problem, size_t w_index) {
    judged_job at;
    failure how;
    size_t worse_rows = 0;
    const bool is_ready = job_prepare(&at, problem, w_index, CHECK_DIGITS, &how) == JOB_READY;
    for (baseline_row *row = rows; row < rows + count; row++) {
        row->checked = true;
        row->w = frequency_at(&problem->w, w_index);
        if (!is_ready || !(baseline_row_holds(row, &at.posed, at.fixed.w, &at.known, &how) ||
                           (earlier->is_version_1 && holds_unsplit(row, &at)))) {
            print_regression(row, how.message);
            worse_rows++;
        }
    }
    if (is_ready)
        judged_job_clear(&at);
    return worse_rows;
}

/* `garbled` is NULL, or has the names that an old baseline may know the problems by. */
static bool check_job(const baseline *earlier, const job_source *source, const job_source *garbled,
                      size_t index, size_t *worse_rows, failure *why) {
    job problem;
    char spare[JOB_NAME_SIZE];
    if (!job_parse(&problem, source, index, why))
        return false;
    bool ok = true;
    for (size_t k = 0; ok && k < problem.w.count; k++) {
        size_t count;
        const double w = frequency_at(&problem.w, k);
        baseline_row *rows = baseline_find(earlier, job_name(source, index, spare), w, &count);
        if (!rows && garbled)
            rows = baseline_find(earlier, job_name(garbled, index, spare), w, &count);
        if (!rows)
            job_complain(source, index, "not in the baseline, so not checked");
        else if (rows->checked)
            ok = FAIL(why, "an earlier problem has the same name and w: rename one of them");
        else
            *worse_rows += check_rows(earlier, rows, count, &problem, k);
    }
    job_close(&problem);
    return ok;
}

static exit_code check_against(const baseline *earlier, const job_source *source) {
    exit_code code = EXIT_OK;
    size_t worse_rows = 0;
    job_source garbled;
    const bool is_legacy = jobs_open_as_windows_1252(&garbled, source);
    warn_of_guess(&earlier->source.origin);
    for (size_t index = 0; index < source->count; index++) {
        failure why;
        if (!check_job(earlier, source, is_legacy ? &garbled : NULL, index, &worse_rows, &why)) {
            job_complain(source, index, why.message);
            code = EXIT_BAD_INPUT;
        }
    }
    jobs_close(&garbled);
    for (size_t k = 0; k < earlier->count; k++) {
        if (!earlier->rows[k].checked) {
            print_regression(&earlier->rows[k], "missing: no problem has this name and w");
            worse_rows++;
        }
    }
    printf("%zu of %zu baseline rows hold\n", earlier->count - worse_rows, earlier->count);
    fflush(stdout);
    if (worse_rows > 0)
        fputs("oscquad: if the change is meant, record the baseline anew with `oscquad compare`\n",
              stderr);
    return worse(code, worse_rows > 0 ? EXIT_MISSED : EXIT_OK);
}

static exit_code run(const arguments *given) {
    const bool has_problem = given->problems || given->problem_flag_given;
    if (!given->baseline && !has_problem)
        return check_paper();
    if (!given->baseline || !has_problem)
        return refuse(&(const failure){"--baseline FILE and --problems FILE go together"});
    failure why;
    job_source source;
    baseline earlier;
    if (!jobs_open(&source, given, &why))
        return refuse(&why);
    const exit_code code =
        baseline_read(&earlier, (text_source){given->baseline, given->encoding}, &why)
            ? check_against(&earlier, &source)
            : refuse(&why);
    baseline_clear(&earlier);
    jobs_close(&source);
    return code;
}

const command check_command = {
    "check",
    "check the paper's error cells, or your own baseline",
    "usage: oscquad check\n"
    "       oscquad check --baseline FILE PROBLEM [--plugin FILE.so]\n\n"
    "Alone, it recomputes the paper's error cells and names each that differs. With the\n"
    "compare.csv of an earlier `oscquad compare`, it names each row whose error or evaluation\n"
    "count got worse beyond rounding, or that went missing. It exits 1 if it names any, and it\n"
    "judges no timing.\n\n"
    "  oscquad check --baseline baseline/compare.csv --problems problems.csv\n",
    TAKES_PROBLEM | TAKES_BASELINE | TAKES_PLUGIN,
    run,
};
