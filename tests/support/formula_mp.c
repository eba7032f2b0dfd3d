#include "tests/support/formula_mp.h"

#include <string.h>

#include "formula/formula_ball.h"
#include "formula/special.h"
#include "formula/token.h"

/* MPC's time grows with an argument's exponent. Beyond any double, these give NaN instead. */
enum { LARGEST_EXPONENT = 4096 };

struct formula_mp {
    const formula *tape;
    mpfr_t scratch;
    mpc_t registers[];
};

static void set_leaf(mpc_ptr out, const formula *tape, const step *leaf) {
    mpc_set_d_d(out, creal(leaf->value), cimag(leaf->value), MPC_RNDNN);
    if (leaf->op == OP_PI) {
        mpfr_const_pi(mpc_realref(out), MPFR_RNDN);
    } else if (leaf->op == OP_E) {
        mpfr_set_ui(mpc_realref(out), 1, MPFR_RNDN);
        mpfr_exp(mpc_realref(out), mpc_realref(out), MPFR_RNDN);
    } else if (leaf->op == OP_DECIMAL) {
        char digits[FORMULA_MAX_LENGTH + 1];
        const size_t length = token_at(tape->text, leaf->position).length;
        memcpy(digits, tape->text + leaf->position, length);
        digits[length] = '\0';
        mpfr_set_str(mpc_realref(out), digits, 10, MPFR_RNDN);
    }
}

static bool is_huge(mpfr_srcptr part) {
    return mpfr_regular_p(part) && mpfr_get_exp(part) > LARGEST_EXPONENT;
}

static bool is_tiny(mpfr_srcptr part) {
    return mpfr_zero_p(part) || (mpfr_regular_p(part) && mpfr_get_exp(part) < -LARGEST_EXPONENT);
}

static void clamp(mpfr_ptr part) {
    if (mpfr_cmpabs_ui(part, LARGEST_EXPONENT / 2) > 0)
        mpfr_set_si(part, (long)mpfr_sgn(part) * LARGEST_EXPONENT / 2, MPFR_RNDN);
}

/* MPC rounds each part correctly, which takes ages if one is 2^-1000000 of the other. This moves
 * an argument so that the function's value changes by under 2^-4096, and that cannot happen. */
static mpc_srcptr tamed(mpc_ptr copy, opcode op, mpc_srcptr a) {
    mpc_set(copy, a, MPC_RNDNN);
    if (is_huge(mpc_realref(a)) || is_huge(mpc_imagref(a)))
        mpc_set_nan(copy);
    else if (op != OP_LOG && op != OP_SQRT && is_tiny(mpc_realref(a)) && is_tiny(mpc_imagref(a)))
        mpc_set_ui(copy, 0, MPC_RNDNN);
    else if (op == OP_TAN || op == OP_TANH)
        clamp(op == OP_TAN ? mpc_imagref(copy) : mpc_realref(copy));
    return copy;
}

/* False where there is no real result, or no quicker way than MPC's. */
static bool apply_real(mpfr_ptr out, opcode op, mpfr_srcptr a, mpfr_srcptr b) {
    if ((op == OP_SIN || op == OP_COS || op == OP_TAN) && is_huge(a))
        return false;
    switch (op) {
    case OP_MULTIPLY:
        mpfr_mul(out, a, b, MPFR_RNDN);
        break;
    case OP_DIVIDE:
        mpfr_div(out, a, b, MPFR_RNDN);
        break;
    case OP_POWER:
        mpfr_pow(out, a, b, MPFR_RNDN);
        break;
    case OP_SIGN:
        mpfr_set_si(out, mpfr_sgn(a), MPFR_RNDN);
        return !mpfr_nan_p(a);
#define AS_REAL_CASE(NAME, name)                                                                   \
    case OP_##NAME:                                                                                \
        mpfr_##name(out, a, MPFR_RNDN);                                                            \
        break;
        ANALYTIC_FUNCTIONS(AS_REAL_CASE)
    default:
        return false;
    }
    return !mpfr_nan_p(out);
}

/* exp(b log a). mpc_pow rounds each part correctly, which takes ages when one of them is 0. */
static void complex_power(mpc_ptr out, mpc_srcptr a, mpc_srcptr b) {
    mpfr_srcptr n = mpc_realref(b);
    if (mpfr_zero_p(mpc_imagref(b)) && mpfr_integer_p(n) && mpfr_cmpabs_ui(n, 64) <= 0) {
        mpc_pow_si(out, a, mpfr_get_si(n, MPFR_RNDN), MPC_RNDNN);
    } else if (mpc_cmp_si(a, 0) == 0 && mpfr_sgn(n) > 0) {
        mpc_set_ui(out, 0, MPC_RNDNN);
    } else {
        mpc_log(out, a, MPC_RNDNN);
        mpc_mul(out, out, b, MPC_RNDNN);
        mpc_exp(out, tamed(out, OP_EXP, out), MPC_RNDNN);
    }
}

static void apply_complex(mpc_ptr out, opcode op, mpc_srcptr a, mpc_srcptr b, mpfr_ptr scratch) {
    switch (op) {
    case OP_ADD:
        mpc_add(out, a, b, MPC_RNDNN);
        break;
    case OP_SUBTRACT:
        mpc_sub(out, a, b, MPC_RNDNN);
        break;
    case OP_MULTIPLY:
        mpc_mul(out, a, b, MPC_RNDNN);
        break;
    case OP_DIVIDE:
        mpc_div(out, a, b, MPC_RNDNN);
        break;
    case OP_POWER:
        complex_power(out, a, b);
        break;
    case OP_NEGATE:
        mpc_neg(out, a, MPC_RNDNN);
        break;
    case OP_ABS:
        mpc_abs(scratch, a, MPFR_RNDN);
        mpc_set_fr(out, scratch, MPC_RNDNN);
        break;
    case OP_SIGN:
        mpc_abs(scratch, a, MPFR_RNDN);
        mpc_div_fr(out, a, scratch, MPC_RNDNN);
        break;
    case OP_REAL:
        mpc_set_fr(out, mpc_realref(a), MPC_RNDNN);
        break;
    case OP_IMAG:
        mpc_set_fr(out, mpc_imagref(a), MPC_RNDNN);
        break;
#define AS_COMPLEX_CASE(NAME, name)                                                                \
    case OP_##NAME:                                                                                \
        mpc_##name(out, tamed(out, op, a), MPC_RNDNN);                                             \
        break;
        ANALYTIC_FUNCTIONS(AS_COMPLEX_CASE)
    default:
        mpc_conj(out, a, MPC_RNDNN);
    }
}

/* MPC has none of these, so they come from Arb. */
static void apply_special(mpc_ptr out, opcode op, mpc_srcptr z, mpc_srcptr order) {
    acb_ptr balls = _acb_vec_init(3);
    arf_set_mpfr(arb_midref(acb_realref(balls + 1)), mpc_realref(z));
    arf_set_mpfr(arb_midref(acb_imagref(balls + 1)), mpc_imagref(z));
    arf_set_mpfr(arb_midref(acb_realref(balls + 2)), mpc_realref(order));
    acb_indeterminate(balls);
    if (ball_upper(balls + 1) < LARGEST_EXPONENT && acb_is_finite(balls + 2))
        special_at_point(balls, op, balls + 1, balls + 2, mpfr_get_prec(mpc_realref(out)) + 24);
    if (!acb_is_finite(balls) || ball_upper(balls) > 1e15)
        acb_indeterminate(balls);
    else if (ball_upper(balls) < -1e15)
        acb_zero(balls);
    arf_get_mpfr(mpc_realref(out), arb_midref(acb_realref(balls)), MPFR_RNDN);
    arf_get_mpfr(mpc_imagref(out), arb_midref(acb_imagref(balls)), MPFR_RNDN);
    _acb_vec_clear(balls, 3);
}

/* Clears the sign of a zero, as the evaluation in doubles does, and flushes a part that is far
 * below the other's last bit. */
static void tidy(mpfr_ptr part, mpfr_srcptr other) {
    if (mpfr_zero_p(part) || (mpfr_regular_p(part) && mpfr_regular_p(other) &&
                              mpfr_get_exp(other) - mpfr_get_exp(part) > LARGEST_EXPONENT))
        mpfr_set_zero(part, 1);
}

static void run_step(formula_mp *evaluator, size_t index) {
    const step *now = &evaluator->tape->steps[index];
    mpc_ptr out = evaluator->registers[index];
    mpc_srcptr a = evaluator->registers[now->left], b = evaluator->registers[now->right];
    if (is_special(now->op))
        apply_special(out, now->op, a, b);
    else if (mpfr_zero_p(mpc_imagref(a)) && mpfr_zero_p(mpc_imagref(b)) &&
             apply_real(mpc_realref(out), now->op, mpc_realref(a), mpc_realref(b)))
        mpfr_set_zero(mpc_imagref(out), 1);
    else
        apply_complex(out, now->op, a, b, evaluator->scratch);
    tidy(mpc_realref(out), mpc_imagref(out));
    tidy(mpc_imagref(out), mpc_realref(out));
}

static size_t evaluator_size(const formula *tape) {
    return sizeof(formula_mp) + tape->count * sizeof(mpc_t);
}

formula_mp *formula_mp_create(const formula *expression, mpfr_prec_t precision) {
    formula_mp *evaluator = mp_allocate(evaluator_size(expression));
    evaluator->tape = expression;
    mpfr_init2(evaluator->scratch, precision);
    for (size_t k = 0; k < expression->count; k++) {
        const step *now = &expression->steps[k];
        mpc_init2(evaluator->registers[k], precision);
        if (!has_operands(now->op))
            set_leaf(evaluator->registers[k], expression, now);
        else if (!now->varies)
            run_step(evaluator, k);
    }
    return evaluator;
}

void formula_mp_free(formula_mp *evaluator) {
    if (!evaluator)
        return;
    for (size_t k = 0; k < evaluator->tape->count; k++)
        mpc_clear(evaluator->registers[k]);
    mpfr_clear(evaluator->scratch);
    mp_release(evaluator, evaluator_size(evaluator->tape));
}

static mpc_srcptr run(formula_mp *evaluator, mpfr_srcptr re, mpfr_srcptr im) {
    const formula *tape = evaluator->tape;
    for (size_t k = 0; k < tape->count; k++) {
        if (tape->steps[k].op == OP_X) { /* exactly, so that x - c loses nothing */
            mpc_set_prec(evaluator->registers[k], mpfr_get_prec(re));
            mpfr_set(mpc_realref(evaluator->registers[k]), re, MPFR_RNDN);
            if (im)
                mpfr_set(mpc_imagref(evaluator->registers[k]), im, MPFR_RNDN);
            else
                mpfr_set_zero(mpc_imagref(evaluator->registers[k]), 1);
        } else if (tape->steps[k].varies) {
            run_step(evaluator, k);
        }
    }
    return evaluator->registers[tape->result];
}

mpc_srcptr formula_mp_evaluate(formula_mp *evaluator, mpc_srcptr x) {
    return run(evaluator, mpc_realref(x), mpc_imagref(x));
}

mpc_srcptr formula_mp_evaluate_real(formula_mp *evaluator, mpfr_srcptr x) {
    return run(evaluator, x, NULL);
}
