#include "cli/jobs.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/progress.h"
#include "io/array.h"

enum { NAME, F, G, W, FROM, TO, LOG, POWER };
static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, false},  {"f", COLUMN_FORMULA, true},     {"g", COLUMN_FORMULA, false},
    {"w", COLUMN_NUMBER, true},    {"from", COLUMN_NUMBER, true},   {"to", COLUMN_NUMBER, true},
    {"log", COLUMN_NUMBER, false}, {"power", COLUMN_NUMBER, false},
};

static bool check_flags(const job_source *source, failure *why) {
    const arguments *given = source->given;
    const char *missing = !given->f      ? "f"
                          : !given->w    ? "w"
                          : !given->from ? "from"
                          : !given->to   ? "to"
                                         : NULL;
    if (missing)
        return FAIL(why,
                    "--%s is missing. A problem is --f EXPR --w W --from A --to B, or "
                    "--problems FILE",
                    missing);
    job trial;
    if (!job_parse(&trial, source, 0, why))
        return false;
    job_close(&trial);
    return true;
}

bool jobs_open(job_source *source, const arguments *given, failure *why) {
    *source = (job_source){.given = given, .count = 1};
    if (!given->problems)
        return check_flags(source, why);
    if (given->problem_flag_given)
        return FAIL(why, "give a problem by --problems or by flags such as --f and --w, not both");
    if (!sheet_read(&source->file, (text_source){given->problems, given->encoding}, columns,
                    COUNT(columns), why))
        return false;
    warn_of_guess(&source->file.origin);
    source->count = source->file.count;
    return true;
}

bool jobs_open_as_windows_1252(job_source *again, const job_source *source) {
    *again = (job_source){.given = source->given, .count = source->count};
    failure why;
    return source->file.origin.is_legacy &&
           sheet_read(&again->file, (text_source){source->given->problems, "WINDOWS-1252"}, columns,
                      COUNT(columns), &why) &&
           again->file.count == source->count;
}

void jobs_close(job_source *source) {
    sheet_clear(&source->file);
}

const char *job_name(const job_source *source, size_t index, char spare[JOB_NAME_SIZE]) {
    if (!source->file.rows)
        return source->given->name ? source->given->name : "integral";
    snprintf(spare, JOB_NAME_SIZE, "row %zu", index + 1);
    const char *name = source->file.rows[index].cells[NAME];
    return name[0] ? name : spare;
}

void job_complain(const job_source *source, size_t index, const char *message) {
    char spare[JOB_NAME_SIZE];
    if (source->file.rows)
        fprintf(stderr, "oscquad: %s, line %zu (%.80s): %s\n", source->given->problems,
                source->file.rows[index].line, job_name(source, index, spare), message);
    else
        fprintf(stderr, "oscquad: %s\n", message);
}

bool job_parse(job *out, const job_source *source, size_t index, failure *why) {
    out->is_bound = false;
    const arguments *given = source->given;
    const sheet_row *row = source->file.rows ? &source->file.rows[index] : NULL;
    integral_text text = {given->f,   given->g,     given->from, given->to,
                          given->log, given->power, "\n"};
    if (row && row->fault)
        return FAIL(why, "%s", row->fault);
    if (row)
        text = (integral_text){
            row->cells[F],     row->cells[G], row->cells[FROM], row->cells[TO], row->cells[LOG],
            row->cells[POWER], NULL};
    formula_error error;
    if (!integral_parse(&out->typed, &text, &error))
        return FAIL(why, "%s", error.message);
    if (!frequencies_parse(&out->w, row ? row->cells[W] : given->w, !row, why)) {
        job_close(out);
        return false;
    }
    return true;
}

bool job_bind(job *parsed, const oq_method *method, failure *why) {
    const binding_scope scope = frequencies_largest(&parsed->w) > 0 ? FOR_ANY_METHOD : FOR_W_ZERO;
    parsed->is_bound = true;
    if (binding_init(&parsed->bound, &parsed->typed,
                     method && method->n_means ? FOR_FIXED_RULES : scope))
        return true;
    job_close(parsed);
    return out_of_memory(why);
}

bool job_open(job *out, const job_source *source, size_t index, failure *why) {
    return job_parse(out, source, index, why) && job_bind(out, NULL, why);
}

int job_order(const job_source *source, size_t a, size_t b) {
    int order = 0;
    for (size_t column = F; column < COUNT(columns) && order == 0; column++)
        if (column != W)
            order = strcmp(source->file.rows[a].cells[column], source->file.rows[b].cells[column]);
    return order;
}

void job_close(job *opened) {
    if (opened->is_bound)
        binding_clear(&opened->bound);
    integral_clear(&opened->typed);
    frequencies_clear(&opened->w);
}

bool job_truth(const job *opened, size_t w_index, size_t digits, truth *out, failure *why) {
    const double w = frequency_at(&opened->w, w_index);
    const formula *typed = frequency_as_typed(&opened->w, w_index);
    formula *printed = NULL;
    if (!typed) { /* inside a range, w is the number that is printed for it */
        char text[32];
        formula_error error;
        snprintf(text, sizeof text, "%.17g", w);
        typed = printed = formula_parse(text, &error);
    }
    if (!typed) {
        *out = (truth){.error = INFINITY};
        mpc_init2(out->value, MPFR_PREC_MIN);
        return out_of_memory(why);
    }
    reference_compute(out, &opened->typed, typed, digits, progress_show);
    progress_clear();
    formula_free(printed);
    return out->digits >= digits ||
           FAIL(why, "at w = %g, only %zu of the reference's %zu digits can be trusted: %s", w,
                out->digits, digits, out->problem);
}

bool job_truth_to_judge(const job *opened, size_t w_index, size_t digits, truth *out,
                        failure *why) {
    return job_truth(opened, w_index, digits, out, why) || truth_can_judge(out);
}
