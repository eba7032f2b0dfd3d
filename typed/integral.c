/* Reads an oq_text. */
#include "typed/integral.h"

#include <stdio.h>
#include <string.h>

#include "formula/work.h"
#include "io/array.h"

static bool check_text(const oq_text *text, failure *why) {
    if (!text || !(text->integrand || text->f) || !text->from || !text->to)
        return FAIL(why, "an integral needs `integrand` or `f`, and `from` and `to`");
    if (text->integrand && (text->f || text->g || text->log || text->power))
        return FAIL(why, "nothing is multiplied onto `integrand`, so it goes without `f`, `g`, "
                         "`log` and `power`");
    const int lists = (text->w != NULL) + (text->w_list != NULL) + (text->w_values != NULL);
    if (lists > 1 || (lists == 0 && text->f) || (text->w_count > 0) != (text->w_values != NULL))
        return FAIL(why, "give one of `w`, `w_list`, and `w_values` with its `w_count`");
    if (text->let_count > FORMULA_MAX_DEFINITIONS)
        return FAIL(why, "there are more than %d names with a value", FORMULA_MAX_DEFINITIONS);
    for (size_t k = 0; k < text->let_count; k++)
        if (!text->let || !text->let[k])
            return FAIL(why, "a definition in `let` is NULL");
    return true;
}

/* each.c compares the words to find integrals that differ only in w. So a NULL takes up a byte. */
static oq_integral *copy_words(const oq_text *text) {
    const char *const given[] = {text->f,          text->g,         text->from,
                                 text->to,         text->log,       text->power,
                                 text->separators, text->integrand, text->option_prefix,
                                 text->without_w,  text->variable};
    const char *words[COUNT(given) + FORMULA_MAX_DEFINITIONS] = {NULL};
    const size_t count = COUNT(given) + text->let_count;
    size_t size = 0;
    for (size_t k = 0; k < count; k++) {
        words[k] = k < COUNT(given) ? given[k] : text->let[k - COUNT(given)];
        size += 1 + (words[k] ? strlen(words[k]) : 0);
    }
    oq_integral *self = calloc(1, sizeof *self + size);
    if (!self)
        return NULL;
    for (size_t k = 0; k < count; k++) {
        const size_t length = words[k] ? strlen(words[k]) : 0;
        words[k] = words[k] ? memcpy(self->words + self->size, words[k], length) : NULL;
        self->size += length + 1;
    }
    self->text = (integral_text){words[0], words[1], words[2],
                                 words[3], words[4], words[5],
                                 words[6], words[7], .principal_value = text->principal_value != 0};
    memcpy(self->definitions, words + COUNT(given), text->let_count * sizeof *words);
    self->scope = (formula_scope){self->definitions, text->let_count, .option_prefix = words[8]};
    self->without_w = words[9];
    return self;
}

static bool choose_variable(oq_integral *self, const char *name, failure *why) {
    const integral_text *text = &self->text;
    const char *prefix = scope_prefix(&self->scope);
    if (name)
        return formula_name_variable(&self->scope, name) ||
               FAIL(why, "%svariable takes one name, such as t, not '%.40s'", prefix, name);
    return formula_choose_variable(&self->scope, text->integrand ? text->integrand : text->f,
                                   text->g) ||
           !text->integrand ||
           FAIL(why,
                "the integrand has no x, so its e or I has two meanings: give %svariable e or "
                "%svariable I; or for a constant, %svariable x",
                prefix, prefix, prefix);
}

static bool parse_frequencies(oq_integral *self, const oq_text *text, failure *why) {
    const char *typed = text->w_list ? text->w_list : text->w;
    self->has_w = typed || text->w_values;
    if (text->w_values ? !number_list_copy(&self->w, "w", text->w_count, text->w_values, why)
                       : !number_list_parse(&self->w, "w", typed ? typed : "0", text->w_list,
                                            &self->scope, why))
        return false;
    self->widest = number_list_widest(&self->w);
    return true;
}

static bool parse_at(integral *out, const oq_integral *self, const formula *w,
                     bool checks_definitions, failure *why) {
    integral_text text = self->text;
    formula_scope scope = self->scope;
    text.scope = &scope;
    text.w = w;
    if (text.integrand) {
        scope.w = self->has_w ? w : NULL;
        scope.why_no_w = self->without_w ? self->without_w : "w has no value: give it one";
        formula_note_frequency(&scope, text.integrand);
    }
    formula_error error;
    if (checks_definitions && !formula_check_definitions(&scope, &error))
        return FAIL(why, "%slet: %s", scope_prefix(&scope), error.message);
    return integral_parse(out, &text, &error) || FAIL(why, "%s", error.message);
}

static bool parse(oq_integral *self, const oq_text *text, failure *why) {
    if (!choose_variable(self, text->variable, why) || !parse_frequencies(self, text, why))
        return false;
    formula *w = number_exact(&self->w, self->widest);
    const bool ok = w ? parse_at(&self->typed, self, w, true, why) : out_of_memory(why);
    formula_free(w);
    return ok;
}

oq_status oq_integral_create(const oq_text *text, oq_integral **subject,
                             char message[OQ_MESSAGE_SIZE]) {
    if (!subject)
        return OQ_INVALID;
    failure why = {""};
    const bool is_valid = check_text(text, &why);
    oq_integral *self = is_valid ? copy_words(text) : NULL;
    const work_call outer = work_enter((oq_stop){0});
    const bool ok = is_valid && (self ? parse(self, text, &why) : out_of_memory(&why));
    work_leave(outer);
    if (message)
        snprintf(message, OQ_MESSAGE_SIZE, "%s", why.message);
    const oq_status status = ok ? OQ_OK : is_valid && !self ? OQ_NO_MEMORY : OQ_INVALID;
    if (!ok)
        oq_integral_destroy(self);
    *subject = ok ? self : NULL;
    return status;
}

void oq_integral_destroy(oq_integral *subject) {
    if (!subject)
        return;
    integral_clear(&subject->typed);
    number_list_clear(&subject->w);
    free(subject);
}

size_t oq_integral_rows(const oq_integral *subject) {
    return subject ? subject->w.count : 0;
}

double oq_integral_w(const oq_integral *subject, size_t row) {
    return row < oq_integral_rows(subject) ? number_at(&subject->w, row) : NAN;
}

size_t oq_integral_widest(const oq_integral *subject) {
    return subject ? subject->widest : 0;
}

bool integral_fix(fixed_integral *out, const oq_integral *subject, size_t row, failure *why) {
    out->w = number_split(&subject->w, row);
    out->exact_w = number_exact(&subject->w, row);
    if (out->exact_w ? parse_at(&out->typed, subject, out->exact_w, false, why)
                     : out_of_memory(why))
        return true;
    formula_free(out->exact_w);
    return false;
}

void fixed_integral_clear(fixed_integral *self) {
    integral_clear(&self->typed);
    formula_free(self->exact_w);
}
