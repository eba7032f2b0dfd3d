#include "cli/jobs.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "cli/explain.h"
#include "cli/problem_file.h"
#include "cli/progress.h"
#include "experiments/compare/families.h"

static bool check_flags(const job_source *source, failure *why) {
    const arguments *given = source->given;
    if (given->integrand && (given->f || given->g || given->log || given->power))
        return FAIL(why, "nothing is multiplied onto an integrand, so it goes without --f, --g, "
                         "--log and --power");
    const char *missing = !given->integrand && !given->f ? "integrand"
                          : given->f && !given->w        ? "w"
                          : !given->from                 ? "from"
                          : !given->to                   ? "to"
                                                         : NULL;
    if (missing)
        return FAIL(why,
                    "--%s is missing. A problem is EXPR --from A --to B, or --f EXPR --w W --from "
                    "A --to B, or "
                    "--problems FILE",
                    missing);
    job parsed;
    if (!job_parse(&parsed, source, 0, why))
        return false;
    note_repeats(&parsed);
    job_close(&parsed);
    return true;
}

bool jobs_open(job_source *source, const arguments *given, failure *why) {
    *source = (job_source){.given = given, .count = 1};
    if (given->variable && !formula_name_variable(&(formula_scope){0}, given->variable))
        return FAIL(why, "--variable takes one name, such as t, not '%.40s'", given->variable);
    if (!given->problems)
        return check_families(given->families, &source->file, FAMILY, why) &&
               check_flags(source, why);
    if (given->problem_flag_given)
        return FAIL(why, "give a problem by --problems or by flags such as --f and --w, not both");
    if (!problem_file_read(&source->file, (text_source){given->problems, given->encoding}, why))
        return false;
    source->count = source->file.count;
    if (check_families(given->families, &source->file, FAMILY, why))
        return true;
    sheet_clear(&source->file);
    return false;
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

const char *job_family(const job_source *source, size_t index) {
    return source->file.rows ? source->file.rows[index].cells[FAMILY] : "";
}

size_t job_first_alike(const job_source *source, size_t index) {
    const unsigned all_but_w = sheet_columns(F, PRINCIPAL_VALUE) & ~sheet_columns(W, W);
    return source->file.rows ? sheet_first_alike(&source->file, index, all_but_w) : index;
}

void job_complain(const job_source *source, size_t index, const char *message) {
    char spare[JOB_NAME_SIZE];
    if (source->file.rows)
        fprintf(stderr, "oscquad: %s, line %zu (%.80s): %s\n", source->given->problems,
                source->file.rows[index].line, job_name(source, index, spare), message);
    else
        fprintf(stderr, "oscquad: %s\n", message);
}

/* A row that has an f is in parts, whatever else it has. */
static integral_text text_of(const job_source *source, size_t index) {
    const arguments *given = source->given;
    if (!source->file.rows)
        return (integral_text){given->f,   given->g,     given->from, given->to,
                               given->log, given->power, "\n",        given->integrand};
    char *const *cells = source->file.rows[index].cells;
    return (integral_text){
        cells[F],    cells[G],
        cells[FROM], cells[TO],
        cells[LOG],  cells[POWER],
        NULL,        cells[F][0] || !cells[INTEGRAND][0] ? NULL : cells[INTEGRAND]};
}

static const char *w_text_of(const job_source *source, size_t index) {
    const char *text = source->file.rows ? source->file.rows[index].cells[W] : source->given->w;
    return text && *text ? text : NULL;
}

static bool check_row(const sheet_row *row, bool is_whole, failure *why) {
    char *const *cells = row->cells;
    if (row->fault)
        return FAIL(why, "%s", row->fault);
    if (is_whole && cells[PRINCIPAL_VALUE][0] && !is_yes_or_no(cells[PRINCIPAL_VALUE]))
        return FAIL(why, "principal_value is yes or empty, not '%.40s'", cells[PRINCIPAL_VALUE]);
    if (is_whole && (cells[G][0] || cells[LOG][0] || cells[POWER][0]))
        return FAIL(why,
                    "nothing is multiplied onto an integrand, so leave g, log and power empty");
    return is_whole || (cells[F][0] && cells[W][0]) ||
           FAIL(why, "%s: the cell is empty", cells[F][0] ? "w" : "f");
}

static bool parse_at(integral *out, const job *parsed, const formula *w, bool checks_definitions,
                     failure *why) {
    integral_text text = text_of(parsed->source, parsed->index);
    formula_scope scope = parsed->scope;
    text.scope = &scope;
    text.w = w;
    text.principal_value =
        parsed->source->given->principal_value ||
        (parsed->source->file.rows &&
         is_yes(parsed->source->file.rows[parsed->index].cells[PRINCIPAL_VALUE]));
    if (text.integrand) {
        scope.w = parsed->has_w ? w : NULL;
        formula_note_frequency(&scope, text.integrand);
        scope.why_no_w = parsed->source->file.rows ? "w has no value: fill in the column w"
                                                   : "w has no value: give --w, or --variable w";
    }
    formula_error error;
    if (checks_definitions && !formula_check_definitions(&scope, &error))
        return FAIL(why, "--let: %s", error.message);
    return integral_parse(out, &text, &error) || FAIL(why, "%s", error.message);
}

/* `w_text` may be NULL. */
static bool parse_with_w(job *out, const char *w_text, failure *why) {
    out->has_w = w_text != NULL;
    bool ok = frequencies_parse(&out->w, w_text ? w_text : "0", !out->source->file.rows,
                                &out->scope, why);
    formula *w = ok ? frequency_exact(&out->w, frequencies_widest(&out->w)) : NULL;
    ok = ok && (w || out_of_memory(why)) && parse_at(&out->typed, out, w, true, why);
    formula_free(w);
    if (!ok)
        frequencies_clear(&out->w);
    return ok;
}

bool job_parse(job *out, const job_source *source, size_t index, failure *why) {
    const arguments *given = source->given;
    *out = (job){source, index, {given->definitions.items, given->definitions.count}};
    const integral_text text = text_of(source, index);
    if (source->file.rows && !check_row(&source->file.rows[index], text.integrand != NULL, why))
        return false;
    if (given->variable)
        formula_name_variable(&out->scope, given->variable);
    else if (!formula_choose_variable(&out->scope, text.integrand ? text.integrand : text.f,
                                      text.g) &&
             text.integrand)
        return FAIL(why,
                    "the integrand has no x, so its e or I has two meanings: give --variable e or "
                    "--variable I; or for a constant, --variable x");
    /* A row that is complete without a column `omega` keeps the w = 0 that baselines know it by. */
    if (text.integrand && sheet_has_stand_in(&source->file, W, "w") && parse_with_w(out, NULL, why))
        return true;
    if (source->file.rows && source->file.rows[index].doubt)
        return FAIL(why, "%s", source->file.rows[index].doubt);
    return parse_with_w(out, w_text_of(source, index), why);
}

void job_close(job *opened) {
    integral_clear(&opened->typed);
    frequencies_clear(&opened->w);
}

bool job_is_only_one_named(const job *parsed) {
    char spare[JOB_NAME_SIZE], other[JOB_NAME_SIZE];
    const char *name = job_name(parsed->source, parsed->index, spare);
    size_t count = 0;
    for (size_t index = 0; index < parsed->source->count; index++)
        count += strcmp(job_name(parsed->source, index, other), name) == 0;
    return count == 1 && parsed->w.count == 1;
}

binding_scope job_scope(const job *parsed, const oq_method *method) {
    return method->n_means                       ? FOR_FIXED_RULES
           : frequencies_largest(&parsed->w) > 0 ? FOR_ANY_METHOD
                                                 : FOR_W_ZERO;
}

int job_order(const job_source *source, size_t a, size_t b) {
    char *const *first = source->file.rows[a].cells, *const *second = source->file.rows[b].cells;
    int order = 0;
    for (size_t column = F; column < FAMILY && order == 0; column++)
        if (column != W || !first[F][0])
            order = strcmp(first[column], second[column]);
    return order;
}

int job_w_order(const job_source *source, size_t a, size_t b) {
    return strcmp(source->file.rows[a].cells[W], source->file.rows[b].cells[W]);
}

bool job_fix(fixed_job *out, const job *parsed, size_t w_index, failure *why) {
    out->w = frequency_split(&parsed->w, w_index);
    out->exact_w = frequency_exact(&parsed->w, w_index);
    if (out->exact_w ? parse_at(&out->typed, parsed, out->exact_w, false, why) : out_of_memory(why))
        return true;
    formula_free(out->exact_w);
    return false;
}

void fixed_job_clear(fixed_job *self) {
    integral_clear(&self->typed);
    formula_free(self->exact_w);
}

bool job_truth(const fixed_job *fixed, size_t digits, truth *out, failure *why) {
    reference_compute(out, &fixed->typed, fixed->exact_w, digits, progress_show);
    progress_clear();
    return out->digits >= digits ||
           FAIL(why, "at w = %g, only %zu of the reference's %zu digits can be trusted: %s",
                fixed->w.high, out->digits, digits, out->problem);
}

job_state job_prepare(judged_job *out, const job *parsed, size_t w_index, size_t digits,
                      failure *why) {
    if (!job_fix(&out->fixed, parsed, w_index, why))
        return JOB_BAD;
    formula_error error;
    if (!posed_init(&out->posed, &out->fixed.typed, out->fixed.w, FIND_ALL, &error)) {
        failure_set(why, "%s", error.message);
        fixed_job_clear(&out->fixed);
        return JOB_BAD;
    }
    if (job_truth(&out->fixed, digits, &out->known, why) || truth_can_judge(&out->known))
        return JOB_READY;
    judged_job_clear(out);
    return JOB_WITHOUT_TRUTH;
}

void judged_job_clear(judged_job *self) {
    truth_clear(&self->known);
    posed_clear(&self->posed);
    fixed_job_clear(&self->fixed);
}
