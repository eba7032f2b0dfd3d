#include "cli/check_report.h"

#include "cli/progress.h"
#include "experiments/paper/published.h"
#include "io/csv_write.h"
#include "io/stage.h"
#include "io/text.h"

enum { TITLE_SIZE = 800 };

check_row check_row_of(const char *kind, const char *name) {
    return (check_row){kind,     name,        "",           "",
                       .w = NAN, .rtol = NAN, .error = NAN, .recorded_error = NAN};
}

static bool is_an_input(const arguments *given, const char *path) {
    bool is_one = is_same_file(path, given->problems) || is_same_file(path, given->baseline);
    for (size_t k = 0; k < MOST_REPEATS; k++)
        is_one |= is_same_file(path, given->results.items[k]) ||
                  is_same_file(path, given->plugins.items[k]);
    return is_one;
}

bool report_open(check_report *self, const arguments *given, failure *why) {
    *self = (check_report){given, {"oscquad"}, seconds_now()};
    if (given->junit && is_an_input(given, given->junit))
        return FAIL(why, "--junit would overwrite the input %s: give it another name",
                    given->junit);
    if (given->junit && !stage_file(given->junit, NULL, NULL, why))
        return false;
    if (given->csv)
        fputs("check,name,w,parameter,parameter_value,method,n,rtol,error,recorded_error,verdict,"
              "message,file,line\n",
              output);
    return true;
}

/* As "peak, a = 0.1, w = 100, levin, n = 8". */
static const char *title_of(const check_row *row, char text[TITLE_SIZE]) {
    char varied[PARAMETER_TEXT_SIZE], setting[RUNG_TEXT_SIZE], w[32] = "";
    if (!isnan(row->w))
        snprintf(w, sizeof w, ", w = %.15g", row->w);
    snprintf(text, TITLE_SIZE, "%.*s%s%s%s%.*s%s", text_fitting(row->name, 280), row->name,
             format_parameter(", ", &row->varied, varied), w, *row->method ? ", " : "",
             text_fitting(row->method, 280), row->method, format_rung(row->n, row->rtol, setting));
    return text;
}

static void print_csv(const check_row *row, test_outcome outcome, const char *message) {
    static const char *const verdicts[TEST_OUTCOME_COUNT] = {"pass", "fail", "error", "skipped"};
    fprintf(output, "%s,", row->kind);
    csv_put_text(output, row->name, ',');
    csv_put_number(output, row->w, ',');
    csv_put_parameter(output, &row->varied, ',');
    csv_put_text(output, row->method, ',');
    csv_put_size(output, row->n, ',');
    csv_put_measured(output, row->rtol, ',');
    csv_put_measured(output, row->error, ',');
    csv_put_measured(output, row->recorded_error, ',');
    fprintf(output, "%s,", verdicts[outcome]);
    csv_put_text(output, message, ',');
    csv_put_text(output, row->path, ',');
    csv_put_size(output, row->line, '\n');
}

static void print_fault(const check_row *row, const char *title, const char *message) {
    if (row->line > 0)
        fprintf(output, "%s (%s, line %zu): %s\n", title, row->path, row->line, message);
    else
        fprintf(output, "%s: %s\n", title, message);
}

void report_add(check_report *self, const check_row *row, test_outcome outcome,
                const char *message) {
    char title[TITLE_SIZE];
    title_of(row, title);
    if (outcome == TEST_PASSED)
        message = "";
    if (self->given->csv || (outcome == TEST_FAILED && !row->is_printed)) {
        progress_clear();
        if (self->given->csv)
            print_csv(row, outcome, message);
        else
            print_fault(row, title, message);
        fflush(output);
    }
    if (self->given->junit)
        self->is_out_of_memory |= !junit_add(&self->cases, row->kind, title, outcome, message);
    self->code = worse(self->code, outcome == TEST_ERROR    ? EXIT_BAD_INPUT
                                   : outcome == TEST_FAILED ? EXIT_MISSED
                                                            : EXIT_OK);
}

void report_bad_input(check_report *self, const char *path, size_t line, const failure *why) {
    char name[TITLE_SIZE];
    snprintf(name, sizeof name, line > 0 ? "%s, line %zu" : "%s", path ? path : "the input", line);
    check_row row = check_row_of("input", name);
    row.path = path ? path : "";
    row.line = line;
    report_add(self, &row, TEST_ERROR, why->message);
}

FILE *report_summary(const check_report *self) {
    progress_clear();
    return self->given->csv ? stderr : output;
}

exit_code report_close(check_report *self) {
    failure why = {"out of memory"};
    fflush(output);
    self->cases.seconds = seconds_now() - self->start;
    if (!self->is_out_of_memory)
        junit_finish(&self->cases);
    if (self->is_out_of_memory ||
        (self->given->junit && !stage_file(self->given->junit, junit_write, &self->cases, &why)))
        self->code = refuse(&why);
    junit_clear(&self->cases);
    return self->code;
}

static void report_cell(check_report *self, const char *table, const cell *entry) {
    char name[TITLE_SIZE];
    snprintf(name, sizeof name, "%s, %s", table, entry->label);
    const check_row row = {"paper",
                           name,
                           entry->method,
                           "",
                           entry->varied,
                           .w = entry->w,
                           .rtol = NAN,
                           .n = entry->n,
                           .error = entry->value,
                           .recorded_error = entry->paper.value};
    failure how;
    failure_set(&how, "differs: ours %.4e, paper %.4e", entry->value, entry->paper.value);
    report_add(self, &row, entry->judged == VERDICT_DIFFERS ? TEST_FAILED : TEST_PASSED,
               how.message);
}

void report_paper(check_report *self, const cell_table *computed, size_t count) {
    size_t tally[VERDICT_COUNT] = {0}, printed = 0;
    for (const cell_table *done = computed; done < computed + count; done++) {
        cells_tally(done, tally);
        printed += done->number > 0 ? published_error_count(done->number) : 0;
        for (const cell *entry = done->cells; entry && entry < done->cells + done->count; entry++)
            if (entry->judged != VERDICT_EXTRA && entry->judged != VERDICT_TIMING)
                report_cell(self, done->name, entry);
    }
    const size_t agreed = tally[VERDICT_DIGITS] + tally[VERDICT_ROUNDING];
    const check_row rest = check_row_of("paper", "the tables");
    if (agreed + tally[VERDICT_DIFFERS] != printed)
        report_add(self, &rest, TEST_FAILED, "some printed cells were not computed");
    if (printed > 0)
        fprintf(report_summary(self),
                "%zu of %zu error cells reproduced (%zu digits, %zu rounding)\n", agreed, printed,
                tally[VERDICT_DIGITS], tally[VERDICT_ROUNDING]);
}
