#include "cli/check_problems.h"
#include "cli/progress.h"
#include "experiments/compare/known.h"
#include "experiments/paper/table_run.h"

static bool check_paper(check_report *report, failure *why) {
    cell_table computed[TABLE_8 + 1] = {{0}};
    instance_cache truths = {.digits = need_for_tolerance(0).digits};
    bool ok = true;
    for (table_id id = TABLE_1; ok && id <= TABLE_8; id++) {
        progress_show("tables", id - TABLE_1, TABLE_8 + 1 - TABLE_1);
        if (tables[id].blank.measured != SECONDS)
            ok = table_run(&computed[id], &tables[id], &truths, entrant_named, why);
    }
    instance_cache_clear(&truths);
    if (ok)
        report_paper(report, computed, TABLE_8 + 1);
    for (table_id id = TABLE_1; id <= TABLE_8; id++)
        cells_clear(&computed[id]);
    return ok;
}

static bool check_chosen(const arguments *given, check_report *report, failure *why) {
    const bool has_problem = given->problems || given->problem_flag_given || given->vary;
    if (given->tolerance_given && given->results.count == 0)
        return FAIL(why, "--rtol and --atol go with --results FILE");
    if (given->growth_given && !given->baseline)
        return FAIL(why, "--growth goes with --baseline FILE");
    if (has_problem != (given->baseline || given->results.count > 0))
        return FAIL(why, "a problem and either --baseline FILE or --results FILE go together");
    progress_also_in_logs();
    return has_problem ? check_problems(given, report, why) : check_paper(report, why);
}

static exit_code run(const arguments *given) {
    check_report report;
    failure why;
    if (!report_open(&report, given, &why))
        return refuse(&why);
    if (!check_chosen(given, &report, &why)) {
        refuse(&why);
        report_bad_input(&report, NULL, 0, &why);
    }
    return report_close(&report);
}

const command check_command = {
    "check",
    "check the paper's error cells, a baseline, or your own code's results",
    "usage: oscquad check\n"
    "       oscquad check PROBLEM --baseline FILE [--plugin FILE.so] [--time-limit SECONDS]\n"
    "       oscquad check PROBLEM --results FILE [--rtol R] [--atol A] [--baseline FILE]\n\n"
    "Alone, it recomputes the paper's error cells. It names each row that fails or that it could\n"
    "not check, and then exits 1. It checks no timing.\n\n"
    "  --baseline FILE        the compare.csv of an earlier `oscquad compare`. Names each problem\n"
    "                         whose value changed, and each row that got worse or went missing\n"
    "  --growth FACTOR        by which an error may grow, besides rounding (default 2)\n"
    "  --results FILE         values from your own code, a CSV file with the columns "
    "name,w,re,im.\n"
    "                         Names each that misses the truth, and each problem without a row\n"
    "  --rtol R --atol A      a result may be off by max(A, R |I|). Without either, R = 1e-10; "
    "but\n"
    "                         a result that is in the baseline is then checked only by its growth\n"
    "  --time-limit SECONDS   for each row that is run again (default 10 for a plug-in's)\n"
    "  --format csv           prints every row with its verdict\n"
    "  --junit FILE           also writes JUnit XML, with a test case for each row\n\n"
    "  oscquad check --problems problems.csv --baseline baseline/compare.csv\n"
    "  oscquad check --problems problems.csv --results mine.csv --rtol 1e-8 --junit check.xml\n",
    TAKES_PROBLEM | TAKES_BASELINE | TAKES_PLUGIN | TAKES_RESULTS | TAKES_TOLERANCE |
        TAKES_TIME_LIMIT | TAKES_FORMAT,
    run,
};
