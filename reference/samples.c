#include "reference/samples.h"

void checked_formula_init(checked_formula *self, const formula *expression, slong bits,
                          log2_size enough) {
    *self = (checked_formula){.bits = bits, .enough = enough};
    formula_ball_init(&self->balls, expression);
    acb_init(self->difference);
    arf_init(self->x);
}

void checked_formula_clear(checked_formula *self) {
    for (size_t level = 0; level < PRECISION_LEVELS; level++)
        formula_mp_free(self->evaluators[level]);
    formula_ball_clear(&self->balls);
    acb_clear(self->difference);
    arf_clear(self->x);
}

/* The balls take only a few precisions, and there is an evaluator for each. */
static formula_mp *evaluator_at(checked_formula *self, slong precision) {
    size_t level = 0;
    while (level + 1 < PRECISION_LEVELS && self->evaluators[level] &&
           self->precisions[level] != precision)
        level++;
    if (!self->evaluators[level] || self->precisions[level] != precision) {
        formula_mp_free(self->evaluators[level]);
        self->evaluators[level] =
            formula_mp_create_mixed(self->balls.tape, precision, self->balls.magnified,
                                    modest_precision(self->bits + 8, precision));
        self->precisions[level] = precision;
    }
    return self->evaluators[level];
}

sample_status checked_sample(checked_formula *self, mpfr_srcptr x, mpc_ptr out) {
    const slong bits = self->bits - self->slack;
    arf_set_mpfr(self->x, x);
    if (!formula_ball_accurate(&self->balls, self->x, bits + 8, self->enough - 8))
        return SAMPLE_UNDEFINED;
    acb_srcptr ball = formula_ball_result(&self->balls);
    /* Some of Arb's steps are exact where MPC's round, so MPC may need a higher precision. */
    for (slong precision = self->balls.precision; precision <= 2 * (slong)BALL_MOST_BITS;
         precision *= 2) {
        mpc_set(out, formula_mp_evaluate_real(evaluator_at(self, precision), x), MPC_RNDNN);
        acb_zero(self->difference);
        arf_set_mpfr(arb_midref(acb_realref(self->difference)), mpc_realref(out));
        arf_set_mpfr(arb_midref(acb_imagref(self->difference)), mpc_imagref(out));
        acb_sub(self->difference, self->difference, ball, MAG_BITS);
        if (ball_upper(self->difference) <= fmax(ball_upper(ball) - (double)bits, self->enough))
            return SAMPLE_CHECKED;
    }
    return SAMPLE_OUTSIDE_BALL;
}
