/* libFuzzer's entry point: any text either gives a formula that everything can use, or an error. */
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "formula/formula_mp.h"
#include "formula/integral.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void exercise(const formula *expression) {
    const double x[] = {0, -0.5, 1, 1e10};
    double complex values[4];
    if (!expression || !formula_evaluate_carefully(expression, 4, x, values))
        abort();
    formula_mp *evaluator = formula_mp_create(expression, 100);
    mpc_t point;
    mpc_init2(point, 100);
    for (size_t k = 0; k < 4; k++) {
        mpc_set_d(point, x[k], MPC_RNDNN);
        formula_mp_evaluate(evaluator, point);
        formula_mp_polish_kink(evaluator, mpc_realref(point));
    }
    mpc_clear(point);
    formula_mp_free(evaluator);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    char *text = strndup(size ? (const char *)data : "", size);
    formula_error error = {""};
    formula *expression = formula_parse(text, &error);
    if (expression) {
        formula *derivative = formula_derivative(expression);
        landmarks found = {0};
        exercise(expression);
        exercise(derivative);
        formula_landmarks(expression, -1, 2, &found);
        formula_require_real(expression, 0.5, &error);
        formula_free(derivative);
        formula_free(expression);
    } else if (error.message[strlen(error.message) - 1] != '^') {
        abort();
    }
    integral lists;
    if (integral_parse(&lists, &(const integral_text){"1", "x", "0", "1", text}, &error) ||
        integral_parse(&lists, &(const integral_text){"1", "x", "0", "1", "", text}, &error))
        integral_clear(&lists);
    free(text);
    return 0;
}
