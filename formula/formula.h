/* A typed formula in x: parsed once, evaluated in doubles here or in balls (formula_ball.h). */
#ifndef FORMULA_H
#define FORMULA_H

#include <complex.h>
#include <stdbool.h>
#include <stddef.h>

enum { FORMULA_MAX_LENGTH = 4096, FORMULA_MAX_DEPTH = 64, FORMULA_MAX_DEFINITIONS = 64 };

/* With every definition written out. */
enum { FORMULA_MAX_TOKENS = 8192 };

/* Never changed after parsing, so threads may share one. */
typedef struct formula formula;

/* A hint, then the formula, then a caret under the place: three lines. */
typedef struct {
    char message[512];
} formula_error;

/* What the names in a formula mean. Start from zero. */
typedef struct {
    const char *const *definitions; /* each NAME=EXPR, which may use those before it */
    size_t count;
    char variable[32]; /* empty for x */
    const formula *w;  /* the constant that w stands for; or NULL, and then */
    const char *why_no_w;
    char frequency[8];         /* the one spelling of w that may be used; empty for any one */
    const char *option_prefix; /* as in oq_text */
} formula_scope;

static inline const char *scope_prefix(const formula_scope *scope) {
    return scope->option_prefix ? scope->option_prefix : "";
}

/* Makes the variable the one unknown name, if there is just one and no x. `second` may be NULL.
 * False if there is neither, but an e or I that may be meant as the variable. */
bool formula_choose_variable(formula_scope *scope, const char *first, const char *second);

/* Holds the scope's formulas to the integrand's spelling of w. */
void formula_note_frequency(formula_scope *scope, const char *integrand);

/* Makes it this name, which may be w. False if that is not one name. */
bool formula_name_variable(formula_scope *scope, const char *name);

/* Parsing reads only the definitions that are used. This reads them all. */
bool formula_check_definitions(const formula_scope *scope, formula_error *error);

/* NULL on failure. `scope` may be NULL. */
formula *formula_parse_in(const char *text, const formula_scope *scope, formula_error *error);
formula *formula_parse(const char *text, formula_error *error);
formula *formula_copy(const formula *expression);
void formula_free(formula *expression);

/* d/dx, by forward differentiation. NULL if memory ran out. */
formula *formula_derivative(const formula *expression);

/* What it was parsed from, if that used no definition. */
const char *formula_text(const formula *expression);

bool formula_is_x(const formula *expression);
bool formula_uses_w(const formula *expression);

/* Shortened if need be, and with numbers to 16 digits. Returns `text`. */
enum { FORMULA_PRINT_SIZE = 400 };
const char *formula_print(const formula *expression, char text[FORMULA_PRINT_SIZE]);

/* Likewise for another program: numbers keep every bit, and w is written as its value. */
enum { FORMULA_EXPORT_SIZE = 4 * FORMULA_MAX_LENGTH };
const char *formula_export(const formula *expression, char text[FORMULA_EXPORT_SIZE]);

/* Fails, with a caret under the x, unless the formula is a constant. */
bool formula_require_constant(const formula *expression, formula_error *error);

/* Fails, with a caret under the cause, if the value at x is not real. */
bool formula_require_real(const formula *expression, double x, formula_error *error);

/* Each returns false if memory ran out. The second gives NaN where the value is not real. */
bool formula_evaluate(const formula *expression, size_t count, const double *x,
                      double complex *out);
bool formula_evaluate_real(const formula *expression, size_t count, const double *x, double *out);
bool formula_evaluate_complex(const formula *expression, size_t count, const double complex *z,
                              double complex *out);

#endif
