#include "cli/problem_file.h"

#include <stdio.h>
#include <string.h>

#include "cli/ignored_columns.h"
#include "formula/scope.h"
#include "formula/token.h"
#include "io/array.h"
#include "io/decimal_comma.h"

static const sheet_column columns[] = {
    {"name", COLUMN_TEXT, false},
    {"f", COLUMN_FORMULA, true, .unless = INTEGRAND},
    {"g", COLUMN_FORMULA, false},
    {"w", COLUMN_NUMBER, true, .unless = INTEGRAND, .also = "omega,\u03c9"},
    {"from", COLUMN_NUMBER, true, .also = "lower,lower limit,a"},
    {"to", COLUMN_NUMBER, true, .also = "upper,upper limit,b"},
    {"log", COLUMN_NUMBER, false},
    {"power", COLUMN_NUMBER, false},
    {"integrand", COLUMN_LENIENT, false},
    {"principal_value", COLUMN_LENIENT, false},
    {"family", COLUMN_LENIENT, false},
    {"truth", COLUMN_LENIENT, false},
};

/* Whether the cell does arithmetic on the row's variable, as k*x^2 does and the label x-ray does
 * not. */
static bool is_formula(const char *cell, char *const *row) {
    formula_scope scope = {0};
    formula_choose_variable(&scope, main_formula(row), row[G]);
    bool has_variable = false, has_word = false, has_minus = false, has_operator = false;
    token_kind before = TOKEN_END;
    for (token next = token_at(cell, 0); next.kind != TOKEN_END;
         before = next.kind, next = token_after(cell, next)) {
        const word name = {cell + next.start, next.length};
        const bool is_variable = scope_is_variable(&scope, name) || word_is(name, "x t");
        has_variable |= is_variable;
        has_word |= next.kind == TOKEN_NAME && !is_variable;
        has_minus |= next.kind == TOKEN_MINUS;
        has_operator |=
            (next.kind >= TOKEN_PLUS && next.kind <= TOKEN_OPEN && next.kind != TOKEN_MINUS) ||
            (is_variable && before == TOKEN_NUMBER);
    }
    has_operator |= strstr(cell, "\u00b2") || strstr(cell, "\u00b3");
    return has_variable && (has_operator || (has_minus && !has_word));
}

/* A whole integrand lacks its oscillation only if the row has a w that it does not use. */
static bool may_lack_oscillation(char *const *row) {
    static const formula some_w;
    formula_scope scope = {.w = &some_w};
    formula_note_frequency(&scope, row[INTEGRAND]);
    return row[F][0] || (row[W][0] && strcmp(row[W], "0") != 0 && !*scope.frequency);
}

static bool is_phase(const char *cell, char *const *row) {
    return !row[G][0] && may_lack_oscillation(row) && is_formula(cell, row);
}

/* The kernel that a row with an f has anyway. */
static bool is_own_kernel(const char *cell) {
    char plain[16] = "";
    for (size_t length = 0; *cell && length + 1 < sizeof plain; cell++)
        if (*cell != ' ' && *cell != '*')
            plain[length++] = *cell;
    return text_is_one_of(plain, "exp exp(iwx) exp(iwg) exp(iwg(x))");
}

/* A function, or SciPy's name of a weight. */
static bool is_kernel(const char *cell, char *const *row) {
    const token first = token_at(cell, 0);
    const word name = {cell + first.start, first.length};
    const bool is_given = (row[F][0] && is_own_kernel(cell)) ||
                          (word_is(name, "log ln alg") && (row[LOG][0] || row[POWER][0]));
    return may_lack_oscillation(row) && !is_given &&
           ((function_named(name) && !word_is(name, "real imag re im min max")) ||
            is_formula(cell, row) || strncmp(name.start, "bessel", 6) == 0 ||
            word_is(name, "cosine sine bessel hankel h0 h1 h2 alg cauchy"));
}

/* It need not oscillate, so any integrand may lack it. */
static bool is_weight(const char *cell, char *const *row) {
    return is_kernel(cell, row) ||
           (!row[F][0] && is_formula(cell, row) && !strstr(row[INTEGRAND], cell));
}

static bool is_numeric(const char *cell) {
    return strspn(cell, "0123456789+-.,*/ pi") == strlen(cell) &&
           (strpbrk(cell, "0123456789") || strstr(cell, "pi"));
}

static bool is_list_of_logs(const char *cell, char *const *row) {
    return row[F][0] && !row[LOG][0] && is_numeric(cell);
}

static bool is_list_of_poles(const char *cell, char *const *row) {
    return row[F][0] && !is_yes(row[PRINCIPAL_VALUE]) && is_numeric(cell);
}

/* As an eccentricity, which would be read as Euler's number. */
static bool is_value_of_e(const char *cell, char *const *row) {
    const char *text = main_formula(row);
    token next = token_at(text, 0);
    while (next.kind != TOKEN_END &&
           !(next.kind == TOKEN_NAME && word_is((word){text + next.start, next.length}, "e")))
        next = token_after(text, next);
    return next.kind != TOKEN_END && is_numeric(cell) &&
           token_after(text, next).kind != TOKEN_POWER;
}

/* As the imaginary unit, j nearly always stands in an exponential. */
static bool is_value_of_j(const char *cell, char *const *row) {
    const char *text = main_formula(row);
    return is_numeric(cell) && formula_mentions(text, "j") && !strstr(text, "1j") &&
           !strstr(text, "exp") && !strstr(text, "e^");
}

static bool is_list_of_powers(const char *cell, char *const *row) {
    return row[F][0] && !row[POWER][0] && strchr(cell, ':') &&
           token_at(strchr(cell, ':'), 1).kind != TOKEN_NAME;
}

static const column_hint hints[] = {
    {"phase,phase function,phase(x),g(x),oscillator,theta,phi", "if it is the phase, call it g",
     is_phase},
    {"amplitude,f(x),function", "if it is the amplitude, call it f"},
    {"omega,frequency,freq,wavenumber,k", "if it is the frequency, call it w"},
    {"logs,logarithm,logarithms,ln,log at", "if it lists the points of logarithms, call it log",
     is_list_of_logs},
    {"singularity,singularities", "if it lists the points of logarithms, call it log"},
    {"powers,pow,alpha,exponent", "if it gives powers, call it power and write each as C:ALPHA",
     is_list_of_powers},
    {"pole,poles", "a pole must be written into f, with yes under principal_value",
     is_list_of_poles},
    {"e", "e is Euler's number, so rename it, here and in the formula", is_value_of_e},
    {"i", "in a formula this is the imaginary unit: to give a value, rename it"},
    {"j", "in a formula this is the imaginary unit: to give a value, rename it", is_value_of_j},
    {"pv,cpv,principal,cauchy,principal value",
     "if it asks for a principal value, call it principal_value and write yes"},
    {"kernel,transform", "a kernel must be written into the integrand", is_kernel},
    {"weight,weight function", "a weight must be written into the integrand", is_weight},
    {"order,nu", "a kernel or weight must be written into the integrand"},
    {"start,end,stop,min,max,xmin,xmax,lower,upper", "if it is a limit, call it from or to"},
    {"exact,exact value,true value,expected,reference,answer,closed form,analytic",
     "if it is the integral's value, call it truth"},
    {"variable,var", "name the variable with --variable"},
    {"rtol,atol,tol,tolerance,method,n", "flags set that, for all rows"},
    {NULL, NULL}};

bool is_yes(const char *cell) {
    return text_is_one_of(cell, "yes y x true 1");
}

bool is_yes_or_no(const char *cell) {
    return is_yes(cell) || text_is_one_of(cell, "no n false 0");
}

bool problem_file_read(sheet *file, text_source source, const given_names *names, failure *why) {
    if (!sheet_read(file, source, columns, COUNT(columns), why))
        return false;
    bool has_f_and_integrand = false, is_all_in_parts = true;
    for (const sheet_row *row = file->rows; row < file->rows + file->count; row++) {
        has_f_and_integrand |= row->cells[F][0] && row->cells[INTEGRAND][0];
        is_all_in_parts &= row->cells[F][0] != '\0';
    }
    /* A stored file may have such a header for something else. */
    if (is_all_in_parts || sheet_has_stand_in(file, PRINCIPAL_VALUE, "principal_value"))
        sheet_ignore_unless(file, PRINCIPAL_VALUE, is_yes_or_no);
    read_named_columns(file, names);
    warn_of_ignored_columns(file, source.path, hints);
    if (has_f_and_integrand)
        fprintf(stderr, "oscquad: warning: %s: a row that has an f has its integrand ignored\n",
                source.path);
    if (refuse_rows_with_ignored_parts(file, hints))
        return true;
    sheet_clear(file);
    return out_of_memory(why);
}
