/* With J(w) the integral against exp(i w g), cos gives (J(w) + J(-w)) / 2 and sin gives
 * (J(w) - J(-w)) / 2i. For a real f, J(-w) is the conjugate of J(w). */
#include "reference/sum.h"

#include <stdio.h>
#include <string.h>

#include "reference/split_check.h"

/* Each may have taken seconds. */
enum { MOST_FAILED_TERMS = 3 };

static void add_result(pass_result *sum, pass_result *added) {
    if (mpc_get_prec(added->value) > mpc_get_prec(sum->value))
        mpc_swap(sum->value, added->value);
    mpc_add(sum->value, sum->value, added->value, MPC_RNDNN);
    sum->error = log2_sum(sum->error, added->error);
    sum->certified &= added->certified;
    sum->final |= added->final;
    if (!sum->problem[0] || added->error == INFINITY) {
        memcpy(sum->problem, added->problem, sizeof sum->problem);
        sum->verdict = added->verdict;
        sum->where = added->where;
    }
    mpc_clear(added->value);
}

static void term_run(pass_result *out, const term *item, formula *frequency,
                     pass_settings settings) {
    pass_run(out, &item->typed, frequency, settings);
    if (item->kernel == OQ_EXP || out->error == INFINITY)
        return;
    if (!out->has_complex_f) {
        if (item->kernel == OQ_SIN)
            mpfr_swap(mpc_realref(out->value), mpc_imagref(out->value));
        mpfr_set_zero(mpc_imagref(out->value), 1);
        return;
    }
    pass_result mirrored;
    frequency->result = tape_unary(frequency, OP_NEGATE, frequency->result, 0);
    pass_run(&mirrored, &item->typed, frequency, settings);
    if (item->kernel == OQ_SIN)
        mpc_neg(mirrored.value, mirrored.value, MPC_RNDNN);
    add_result(out, &mirrored);
    mpc_div_2ui(out->value, out->value, 1, MPC_RNDNN);
    if (item->kernel == OQ_SIN)
        mpc_mul_i(out->value, out->value, -1, MPC_RNDNN);
}

static void explain_in_x(pass_result *result, const term *item) {
    if (item->change == SUBSTITUTED && result->verdict != SURVEY_COMPLETE) {
        result->where = term_point(item, result->where);
        name_problem(result, survey_message(result->verdict));
    }
}

void sum_run(pass_result *out, const term_list *terms, const formula *w, pass_settings settings) {
    *out = (pass_result){.error = -INFINITY, .certified = true, .where = NAN};
    mpc_init2(out->value, MPFR_PREC_MIN);
    mpc_set_ui(out->value, 0, MPC_RNDNN);
    for (size_t k = 0, failed = 0; k < terms->count && out->error < INFINITY; k++) {
        formula *frequency =
            failed < MOST_FAILED_TERMS ? frequency_formula(&terms->items[k], w) : NULL;
        if (frequency) {
            pass_result added;
            term_run(&added, &terms->items[k], frequency, settings);
            explain_in_x(&added, &terms->items[k]);
            failed += added.problem[0] != '\0';
            add_result(out, &added);
        }
        if (!frequency || frequency->out_of_memory) {
            out->error = INFINITY;
            out->final = true;
            if (!out->problem[0])
                snprintf(out->problem, sizeof out->problem, "out of memory");
        }
        formula_free(frequency);
    }
}
