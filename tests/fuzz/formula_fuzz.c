/* libFuzzer's entry point: any text either gives a formula that everything can use, or an error. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "problem/ends/existence.h"
#include "problem/sampler.h"
#include "problem/survey.h"
#include "reference/split_check.h"
#include "tests/support/formula_mp.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Where balls give a value, doubles that claim to be accurate must agree with it. */
static void exercise(const formula *expression) {
    const double x[] = {0, -0.5, 1, 1e10};
    sampler source;
    if (!expression || !sampler_init(&source, expression))
        abort();
    sampling run = sampling_begin(&source, TO_FOUR_ULPS);
    formula_mp *evaluator = formula_mp_create(expression, 100);
    MPFR_DECL_INIT(point, 100);
    arf_t exact;
    arf_init(exact);
    for (size_t k = 0; k < 4; k++) {
        compensated quick = {x[k]};
        sample_at(&run, 1, &quick);
        arf_set_d(exact, x[k]);
        const compensated sure = sample_at_exact(&run, exact);
        if (hypot(quick.re - sure.re, quick.im - sure.im) >
            2e-15 * hypot(sure.re, sure.im) + 1e-318)
            abort();
        mpfr_set_d(point, x[k], MPFR_RNDN);
        formula_mp_evaluate_real(evaluator, point);
    }
    arf_clear(exact);
    formula_mp_free(evaluator);
    sampling_end(&run);
    sampler_clear(&source);
}

static void survey_briefly(const char *f, const char *g) {
    const survey_settings brief = {32, 55, 64, 104, 50, 0.5, true, true, 40, 2e4};
    integral typed;
    formula_error error;
    if (!integral_parse(&typed, &(const integral_text){f, g, "-1", "2", "0.5"}, &error))
        return;
    survey cells;
    survey_make(&cells, &typed, &brief);
    if (isnan(cells.rough.amplitude) || isnan(cells.rough.phase) || isnan(cells.mass))
        abort();
    survey_clear(&cells);
    integral_clear(&typed);
}

/* Whatever is found in an integrand, its terms add up to it. */
static void split(const char *text) {
    static const char *const definitions[] = {"a=2", "r=sqrt(x^2+a^2)"};
    formula_error error;
    formula *w = formula_parse("1e3", &error);
    formula_scope scope = {definitions, strchr(text, 'r') ? 2 : 0, .w = w};
    formula_choose_variable(&scope, text, NULL);
    integral typed;
    term_list terms;
    if (integral_parse(
            &typed,
            &(const integral_text){.from = "-1", .to = "2", .integrand = text, .scope = &scope},
            &error)) {
        if (terms_find(&terms, &typed, FIND_BOTH, &error)) {
            double where;
            char printed[FORMULA_PRINT_SIZE];
            if (!*formula_print(terms.items->typed.f, printed) ||
                (terms.found && !terms_add_up(&terms, &typed, w, 60, &where)))
                abort();
            terms_clear(&terms);
        }
        integral_clear(&typed);
    }
    formula_free(w);
}

static void judge_half_line(const char *f) {
    integral typed;
    formula_error error;
    if (!integral_parse(&typed, &(const integral_text){f, "x", "0", "inf"}, &error))
        return;
    const existence_finding found = judge_whole(&typed, (oq_split){0}, NAN);
    if (found.diverges && !found.message)
        abort();
    integral_clear(&typed);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup(size ? (const char *)data : "", size);
    formula_error error = {""};
    formula *expression = formula_parse(text, &error);
    if (expression) {
        formula *derivative = formula_derivative(expression);
        exercise(expression);
        exercise(derivative);
        survey_briefly(text, "x");
        survey_briefly("1", text);
        judge_half_line(text);
        formula_require_real(expression, 0.5, &error);
        formula_free(derivative);
        formula_free(expression);
    } else if (error.message[strlen(error.message) - 1] != '^') {
        abort();
    }
    split(text);
    integral lists;
    if (integral_parse(&lists, &(const integral_text){"1", "x", "0", "1", text}, &error) ||
        integral_parse(&lists, &(const integral_text){"1", "x", "0", "1", "", text}, &error))
        integral_clear(&lists);
    free(text);
    return 0;
}
