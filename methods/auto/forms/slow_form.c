#include <string.h>

#include "auto/forms/piece.h"

_Static_assert(OQ_SLOW_TERMS + OQ_DEGREE <= OQ_MOST_MOMENTS, "a product needs more moments");
_Static_assert(OQ_SLOW_TERMS % OQ_BLOCK == 0, "a form is whole blocks");

/* J_m(k) < 1e-17 from here on: Debye's estimate for large k, (k/2)^m / m! for small. */
size_t oq_slow_terms(double k) {
    const double count = k < 1e-3 ? 6 : k + 11.5 * cbrt(k) + 5;
    return count < OQ_SLOW_TERMS ? (size_t)count : OQ_SLOW_TERMS;
}

static void begin_form(oq_slow_form *form, double centre, double radius, double most_w) {
    form->centre = centre;
    form->radius = radius;
    form->count = (oq_slow_terms(most_w * fabs(radius)) + OQ_BLOCK - 1) / OQ_BLOCK * OQ_BLOCK;
    memset(form->re, 0, form->count * sizeof *form->re);
    memset(form->im, 0, form->count * sizeof *form->im);
}

static void finish_form(oq_slow_form *form) {
    oq_times_powers_of_i(form->re, form->im, form->count);
    for (size_t m = 1; m < form->count; m++) {
        form->re[m] *= 2;
        form->im[m] *= 2;
    }
}

/* T_n T_m = (T_{m+n} + T_{m-n}) / 2, and moment[-k] = moment[k]. */
OQ_WIDE static void add_products(size_t degree, const double *c, const double *moment, size_t count,
                                 double *out) {
    for (size_t m = 0; m < count; m += OQ_BLOCK) {
        oq_block sum = OQ_BLOCK_AT(out + m);
        for (size_t n = degree + 1; n-- > 0;)
            sum += c[n] / 2 * (OQ_BLOCK_AT(moment + m + n) + OQ_BLOCK_AT(moment + m - n));
        *(oq_block *)(out + m) = sum;
    }
}

void oq_build_slow(oq_slow_form *form, const oq_straight *straight, double rise, double most_w) {
    begin_form(form, rise / 2, rise / 2, most_w);
    for (const oq_weighted_series *term = straight->terms; term < straight->terms + straight->count;
         term++) {
        double mirrored[OQ_DEGREE + OQ_SLOW_TERMS + OQ_DEGREE], *moment = mirrored + OQ_DEGREE;
        oq_weight_moments(&term->weight, form->count + term->degree, moment);
        for (size_t n = 1; n <= term->degree; n++)
            *(moment - n) = moment[n];
        add_products(term->degree, term->c->re, moment, form->count, form->re);
        if (!term->c->real)
            add_products(term->degree, term->c->im, moment, form->count, form->im);
    }
    finish_form(form);
}

/* The fine rule is exact for the amplitude times a polynomial of degree `room`. On the Bernstein
 * ellipse of parameter rho, |Im g| <= sum |c_k| (rho^k - rho^-k) / 2, so exp(i w g) is such a
 * polynomial to within exp(w |Im g|) rho^-room. That must be below e^-39 for some rho. */
static bool fine_rule_suffices(const oq_panel *panel, double most_w) {
    static const double rhos[] = {1.65, 2.1, 2.8, 4.5};
    const double room = (double)(OQ_FINE_DEGREE - panel->fit.degree);
    for (size_t r = 0; r < sizeof rhos / sizeof *rhos; r++) {
        double height = 0, power = 1;
        for (size_t k = 1; k <= panel->phase.degree; k++) {
            power *= rhos[r];
            height += fabs(panel->phase.c[k]) * (power - 1 / power) / 2;
        }
        if (most_w * height <= room * log(rhos[r]) - 39)
            return true;
    }
    return false;
}

/* Product integration: the weights that integrate the interpolant on the fine points exactly. */
OQ_WIDE static void fine_weights(const oq_panel_weight *weight, double *out) {
    if (weight->alpha == 0 && weight->logs == 0) {
        for (size_t j = 0; j < OQ_FINE_POINTS; j++)
            out[j] = weight->scale * oq_fine_weights[j];
        return;
    }
    double moments[OQ_FINE_POINTS];
    oq_panel_weight_moments(weight, OQ_FINE_POINTS, moments);
    memset(out, 0, OQ_FINE_POINTS * sizeof *out);
    for (size_t k = OQ_FINE_POINTS; k-- > 0;)
        for (size_t j = 0; j < OQ_FINE_POINTS; j++)
            out[j] += moments[k] * oq_fine_fit[k][j];
}

/* out[m] = sum over j of amplitude(tau_j) weights[j] T_m(u[j]) */
OQ_WIDE static void sum_moments(size_t degree, const double *c, const double *weights,
                                const double *u, size_t count, double *out) {
    enum { LANES = 8 };
    double rows[2][OQ_FINE_POINTS];
    oq_series_values(degree, c, OQ_FINE_POINTS, oq_fine_points, rows[0]);
    for (size_t j = 0; j < OQ_FINE_POINTS; j++) {
        rows[0][j] *= weights[j];
        rows[1][j] = rows[0][j] * u[j];
    }
    for (size_t m = 0; m < count; m++) {
        double *row = rows[m % 2], partial[LANES] = {row[OQ_FINE_DEGREE]};
        const double *next = rows[1 - m % 2];
        for (size_t j = 0; j < OQ_FINE_DEGREE; j += LANES)
            for (size_t lane = 0; lane < LANES; lane++)
                partial[lane] += row[j + lane];
        for (size_t lane = 0; lane < LANES; lane++)
            out[m] += partial[lane];
        for (size_t j = 0; j < OQ_FINE_POINTS; j++)
            row[j] = 2 * u[j] * next[j] - row[j];
    }
}

bool oq_build_slow_curved(oq_slow_form *form, const oq_panel *panel, const oq_panel_weight *weight,
                          double most_w) {
    if (!fine_rule_suffices(panel, most_w))
        return false;
    double u[OQ_FINE_POINTS], weights[OQ_FINE_POINTS], least = 0, most = 0;
    oq_series_values(panel->phase.degree, panel->phase.c, OQ_FINE_POINTS, oq_fine_points, u);
    for (size_t j = 0; j < OQ_FINE_POINTS; j++) {
        least = oq_min(least, u[j]);
        most = oq_max(most, u[j]);
    }
    begin_form(form, least / 2 + most / 2, most / 2 - least / 2, most_w);
    if (form->count == OQ_SLOW_TERMS)
        return false;
    for (size_t j = 0; j < OQ_FINE_POINTS; j++)
        u[j] = form->radius > 0 ? (u[j] - form->centre) / form->radius : 0;
    fine_weights(weight, weights);
    sum_moments(panel->fit.degree, panel->c.re, weights, u, form->count, form->re);
    if (!panel->c.real)
        sum_moments(panel->fit.degree, panel->c.im, weights, u, form->count, form->im);
    finish_form(form);
    return true;
}
