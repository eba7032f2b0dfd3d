#include "experiments/paper/reproduce.h"

#include <stdlib.h>
#include <string.h>

#include "cli/check_report.h"

static void announce(const char *stride) {
    fprintf(stderr, "  %s\n", stride);
}

static bool choose_tables(reproduction *run, const arguments *given, failure *why) {
    run->whole = given->name_count == 0;
    for (table_id id = TABLE_1; id < TABLE_COUNT; id++)
        run->wanted[id] = run->whole;
    for (size_t k = 0; k < given->name_count; k++) {
        table_id id = TABLE_1;
        while (id < TABLE_COUNT && strcmp(given->names[k], tables[id].blank.name) != 0)
            id++;
        if (id == TABLE_COUNT)
            return FAIL(why, "there is no '%.40s': choose from table1 to table8, and figure1",
                        given->names[k]);
        run->wanted[id] = true;
    }
    return true;
}

static exit_code run(const arguments *given) {
    reproduction work = {.with_pictures = !given->no_plots,
                         .folder = given->out ? given->out : ".",
                         .announce = announce};
    failure why;
    exit_code code;
    check_report verdicts;
    if (choose_tables(&work, given, &why) && reproduce(&work, &why) &&
        report_open(&verdicts, given, &why)) {
        fprintf(stderr, "Wrote %s/results%s\n", work.folder,
                work.whole ? "; start with REPORT.md there" : "; the report is left as it was");
        report_paper(&verdicts, work.computed, TABLE_COUNT);
        code = report_close(&verdicts);
    } else {
        code = refuse(&why);
    }
    reproduction_clear(&work);
    return code;
}

const command reproduce_command = {
    "reproduce",
    "regenerate the paper's tables and figure",
    "usage: oscquad reproduce [table1 ... table8 figure1] [--out DIR] [--no-plots]\n\n"
    "Computes the paper's tables and figure, and says which printed cells they reproduce. Writes\n"
    "DIR/results and DIR/plots (default DIR: the current folder). With no table named it does\n"
    "all of them, and also writes references.csv and REPORT.md.\n\n"
    "  oscquad reproduce table4 figure1 --out paper\n",
    TAKES_NAMES | TAKES_OUT | TAKES_NO_PLOTS,
    run,
};
