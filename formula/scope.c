#include "formula/scope.h"

#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include "formula/token.h"

bool same_word(word a, word b) {
    return a.length == b.length && strncmp(a.start, b.start, a.length) == 0;
}

word definition_name(const char *definition, size_t *body) {
    const token name = token_at(definition, 0), equals = token_after(definition, name);
    const bool is_one = name.kind == TOKEN_NAME && definition[equals.start] == '=';
    *body = is_one ? equals.start + 1 : 0;
    return (word){definition + name.start, is_one ? name.length : 0};
}

size_t scope_find(const formula_scope *scope, size_t count, word name) {
    size_t body;
    while (count-- > 0)
        if (same_word(definition_name(scope->definitions[count], &body), name))
            return count;
    return SIZE_MAX;
}

bool scope_is_variable(const formula_scope *scope, word name) {
    return *scope->variable ? same_word((word){scope->variable, strlen(scope->variable)}, name)
                            : word_is(name, "x");
}

static bool is_letter_w(word name) {
    return word_is(name, "w \u03c9");
}

bool scope_is_frequency(const formula_scope *scope, word name) {
    return is_letter_w(name) || (scope->w && word_is(name, "omega"));
}

/* Moves *next past the next name that is not called, defined or a library's. Empty at the end. */
static word next_free_name(const formula_scope *scope, const char *text, token *next) {
    while (next->kind != TOKEN_END && next->start <= FORMULA_MAX_LENGTH) {
        const token now = *next;
        const word name = {text + now.start, now.length};
        *next = token_after(text, now);
        if (now.kind == TOKEN_NAME && now.prefix_length == 0 && next->kind != TOKEN_OPEN &&
            (word_is_exactly(name, "x") || scope_find(scope, scope->count, name) == SIZE_MAX))
            return name;
    }
    return (word){text, 0};
}

word scope_next_unknown(const formula_scope *scope, const char *text, size_t *position) {
    token next = token_at(text, *position);
    word name = next_free_name(scope, text, &next);
    while (name.length > 0 && (scope_is_variable(scope, name) || word_is(name, "w \u03c9 omega") ||
                               append_constant(NULL, name, false, 0, NULL)))
        name = next_free_name(scope, text, &next);
    *position = next.start;
    return name;
}

bool formula_mentions(const char *text, const char *name) {
    static const formula_scope empty;
    if (!text)
        return false;
    token next = token_at(text, 0);
    for (word found; (found = next_free_name(&empty, text, &next)).length > 0;)
        if (same_word(found, (word){name, strlen(name)}))
            return true;
    return false;
}

void formula_note_frequency(formula_scope *scope, const char *integrand) {
    token next = token_at(integrand, 0);
    for (word name; (name = next_free_name(scope, integrand, &next)).length > 0;)
        if (!*scope->frequency && scope_is_frequency(scope, name) &&
            !scope_is_variable(scope, name))
            snprintf(scope->frequency, sizeof scope->frequency, "%.*s", (int)name.length,
                     name.start);
}

typedef struct {
    word unknown;
    word last_resort; /* omega, or the E of E^2: the variable if there is no unknown name */
    bool several, has_x;
    bool has_doubtful_constant; /* e or I, which are also an eccentricity and a current */
} census;

/* Stored files may use the names of the later functions as their own. Those need their brackets. */
static bool is_reserved(word name) {
    return function_named(name) && !word_is(name, "sinint cosint");
}

static void survey_names(census *found, const formula_scope *scope, const char *text) {
    token next = token_at(text, 0);
    for (word name; (name = next_free_name(scope, text, &next)).length > 0;) {
        const bool is_energy = word_is_exactly(name, "E");
        found->has_x |= word_is(name, "x");
        found->has_doubtful_constant |= word_is_exactly(name, "e I");
        if (word_is(name, "omega") || (is_energy && next.kind == TOKEN_POWER)) {
            found->last_resort = is_energy && found->last_resort.length ? found->last_resort : name;
        } else if (is_energy || !(append_constant(NULL, name, false, 0, NULL) ||
                                  is_reserved(name) || refusal_of(name) || is_letter_w(name))) {
            found->several |= found->unknown.length > 0 && !same_word(found->unknown, name);
            found->unknown = name;
        }
    }
}

bool formula_choose_variable(formula_scope *scope, const char *first, const char *second) {
    census found = {0};
    survey_names(&found, scope, first);
    survey_names(&found, scope, second ? second : "");
    const bool has_doubtful_constant = found.has_doubtful_constant;
    for (size_t k = 0; k < scope->count; k++)
        survey_names(&found, scope, scope->definitions[k]);
    found.unknown = found.unknown.length > 0 ? found.unknown : found.last_resort;
    /* A lone word is more likely a placeholder, such as NA in a file. */
    const token word_alone = token_at(first, 0);
    const bool is_placeholder = first + word_alone.start == found.unknown.start &&
                                word_alone.length > 1 &&
                                token_after(first, word_alone).kind == TOKEN_END;
    const bool is_plain = !is_placeholder && !found.has_x && !found.several &&
                          found.unknown.length < sizeof scope->variable;
    snprintf(scope->variable, sizeof scope->variable, "%.*s",
             is_plain ? (int)found.unknown.length : 0,
             is_plain && found.unknown.length > 0 ? found.unknown.start : "");
    return found.has_x || found.unknown.length > 0 || !has_doubtful_constant;
}

bool formula_name_variable(formula_scope *scope, const char *name) {
    const token first = token_at(name, 0);
    if (first.kind != TOKEN_NAME || first.length != strlen(name) ||
        first.length >= sizeof scope->variable)
        return false;
    memcpy(scope->variable, name, first.length + 1);
    return true;
}

bool formula_check_definitions(const formula_scope *scope, formula_error *error) {
    for (size_t k = 0; k < scope->count; k++) {
        const char *definition = scope->definitions[k];
        size_t body;
        const word name = definition_name(definition, &body);
        if (name.length == 0)
            return formula_fail(error, definition, 0, "write a definition as NAME=EXPR, as in a=2");
        if (word_is_exactly(name, *scope->variable ? scope->variable : "x")) {
            char hint[120];
            snprintf(
                hint, sizeof hint,
                "this is the variable: choose another name, or another variable with %svariable",
                scope_prefix(scope));
            return formula_fail(error, definition, 0, hint);
        }
        if (word_is_exactly(name, "w"))
            return formula_fail(error, definition, 0, "w is the frequency: choose another name");
        if (scope_find(scope, k, name) != SIZE_MAX)
            return formula_fail(error, definition, 0, "this name is already defined");
        formula_scope earlier = *scope;
        earlier.count = k;
        formula *parsed = formula_parse_in(definition + body, &earlier, error);
        formula_free(parsed);
        if (!parsed)
            return false;
    }
    return true;
}
