#include "tests/support/random_integral.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "io/array.h"

/* Every choice is drawn in a statement of its own: C leaves the order of arguments open. */
typedef struct {
    rng r;
    random_integral *out;
    double a, length;
    char s[80];  /* (x - a) / length, as text */
    double spot; /* a place in [0, 1] that f, g and the factors may share */
} maker;

__attribute__((format(printf, 2, 3))) static void append(char *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text + strlen(text), TEXT_SIZE - strlen(text), format, arguments);
    va_end(arguments);
}

/* In [0, 1]: an end, a dyadic point (so a node), a decimal, or the shared spot. */
static double place(maker *m) {
    switch (pick(&m->r, 6)) {
    case 0:
        return 0;
    case 1:
        return 1;
    case 2:
        return (double)pick(&m->r, 17) / 16;
    case 3:
        return m->spot;
    default:
        return (double)pick(&m->r, 1001) / 1000;
    }
}

static void make_interval(maker *m) {
    static const double starts[] = {0, 0, 0, 0, 0, -1, -0.3, 2, 1000, -1e6, 12345.6};
    static const double lengths[] = {1, 1, 1, 1, 2, 0.7, 3.5, 0.015625, 100};
    m->a = starts[pick(&m->r, sizeof starts / sizeof *starts)];
    m->length = lengths[pick(&m->r, sizeof lengths / sizeof *lengths)];
    const bool reversed = pick(&m->r, 8) == 0;
    append(reversed ? m->out->to : m->out->from, "%.10g", m->a);
    append(reversed ? m->out->from : m->out->to, "%.10g+%g", m->a, m->length);
    snprintf(m->s, sizeof m->s, "((x-%.10g)/%g)", m->a, m->length);
}

static void make_smooth_amplitude(maker *m, char *f) {
    const double p = uniform(&m->r, -3, 3), q = magnitude(&m->r, 0, 2.7);
    const char *s = m->s;
    switch (pick(&m->r, 7)) {
    case 0:
        append(f, "1");
        break;
    case 1:
        append(f, "exp(%.3f*%s)", p, s);
        break;
    case 2:
        append(f, "cos(%.2f*%s+%.3f)", q, s, p);
        break;
    case 3:
        append(f, "exp(%.2f*i*%s)/(%s+1+i)", q, s, s);
        break;
    case 4:
        append(f, "(%s-%.3f)^%zu", s, m->spot, 1 + pick(&m->r, 30));
        break;
    case 5:
        append(f, "1+%.1e*sin(%.2f*%s)", magnitude(&m->r, -13, -3), 4 * q, s);
        break;
    default:
        append(f, "%s*(1-%s)*(2+sin(%.3f*%s))", s, s, 3 * p, s);
    }
}

static void make_hard_amplitude(maker *m, char *f) {
    const double c = place(m), narrow = magnitude(&m->r, -7, -1), p = uniform(&m->r, 0, 1);
    const char *s = m->s;
    switch (pick(&m->r, 10)) {
    case 0: /* poles near the interval */
        append(f, "1/((%s-%g)^2+%.2e^2)", s, c, narrow);
        break;
    case 1:
        append(f, "1+%.2e/(%s-%g+%.2e*i)", narrow, s, c, narrow);
        break;
    case 2: /* a peak, alone or on a background */
        append(f, "%d+exp(-((%s-%g)/%.2e)^2)", p < 0.5, s, c, narrow);
        m->out->hides = narrow < 0.01;
        break;
    case 3: /* all the mass at one end */
        append(f, "%s^%d*exp(-%s/%.2e)", s, (int)(3 * p), s, narrow);
        break;
    case 4: /* kinks, of several orders */
        append(f, "abs(%s-%g)^%d+%.2f", s, c, 1 + 2 * (int)(3 * p), p);
        break;
    case 5:
        append(f, "exp(-abs(%s-%g)*%.1f)", s, c, 30 * p);
        break;
    case 6: /* a removable 0/0 */
        append(f, p < 0.5 ? "sin(%.2f*(%s-%g))/(%s-%g)" : "(exp(%.2f*i*(%s-%g))-1)/(%s-%g)",
               1 + 20 * p, s, c, s, c);
        break;
    case 7: /* a steep step */
        append(f, "2+tanh((%s-%g)/%.2e)", s, c, narrow);
        break;
    case 8: /* singularities that are not declared */
        append(f, "abs(%s-%g)^%.2f", s, c, 1.5 * p + 0.05);
        break;
    default:
        append(f, "1/sqrt(%s+%.2e)", s, narrow);
    }
}

static void make_amplitude(maker *m) {
    static const char *const scales[] = {"1e200*", "1e-200*", "", "", "", "",
                                         "",       "",        "", "", "", ""};
    append(m->out->f, "%s(", scales[pick(&m->r, sizeof scales / sizeof *scales)]);
    if (pick(&m->r, 2))
        make_smooth_amplitude(m, m->out->f);
    else
        make_hard_amplitude(m, m->out->f);
    append(m->out->f, ")");
}

static void make_phase(maker *m) {
    const double c = place(m), p = uniform(&m->r, 0.1, 3);
    const char *s = m->s;
    char *g = m->out->g;
    switch (pick(&m->r, 15)) {
    case 0:
        append(g, "%.2f-%.2f*x", 3 * p, p);
        break;
    case 1:
        append(g, "%s+%.2f*%s^3", s, p, s);
        break;
    case 2:
        append(g, "exp(-%.2f*%s)", 2 * p, s);
        break;
    case 3:
        append(g, "sqrt((%s-%g)^2+%.2e)", s, c, magnitude(&m->r, -6, 0));
        break;
    case 4:
        append(g, "(%s-%g)^2", s, c);
        break;
    case 5:
        append(g, "(%s-%g)^%zu+%d", s, c, 2 + pick(&m->r, 6), p > 2);
        break;
    case 6:
        append(g, "cos(%.2f*%s)", 4 * p, s);
        break;
    case 7: /* two stationary points about to merge */
        append(g, "(%s-%g)^3+%.1e*%s", s, c, (p > 1.5 ? 1 : -1) * magnitude(&m->r, -8, -1), s);
        break;
    case 8:
        append(g, "%.2f", p);
        break;
    case 9: /* cancels near its stationary point */
        append(g, "1-cos(%s-%g)", s, c);
        break;
    case 10:
        append(g, "abs(%s-%g)", s, c);
        break;
    default:
        append(g, "x");
    }
}

static void make_factors(maker *m) {
    static const size_t counts[] = {0, 0, 1, 1, 1, 1, 2, 2, 3, 5};
    double at = 0;
    for (size_t k = 0, count = counts[pick(&m->r, 10)]; k < count; k++) {
        /* A new place, the last one again, or just beside it, which may be outside. */
        const size_t kind = pick(&m->r, k == 0 ? 6 : 8);
        const double step = (pick(&m->r, 2) ? 1 : -1) * magnitude(&m->r, -9, -2);
        at = kind < 6 ? place(m) : at;
        char point[120];
        snprintf(point, sizeof point, "%.10g+%g*(%g+%.1e)", m->a, m->length, at,
                 kind == 5 || kind == 7 ? step : 0);
        const double alpha = pick(&m->r, 4) ? uniform(&m->r, -0.99, 1) : uniform(&m->r, 1, 9);
        if (pick(&m->r, 2))
            append(m->out->log, "%s ", point);
        else /* the powers together stay integrable */
            append(m->out->power, "%s:%.3f ", point, alpha < 0 ? alpha / (double)count : alpha);
    }
}

void random_integral_make(random_integral *out, uint64_t seed) {
    *out = (random_integral){0};
    maker m = {.r = {seed * 0x2545F4914F6CDD1DU}, .out = out};
    m.spot = (double)pick(&m.r, 101) / 100;
    make_interval(&m);
    make_amplitude(&m);
    make_phase(&m);
    make_factors(&m);
    const size_t band = pick(&m.r, 20);
    const double size = band < 2 ? magnitude(&m.r, -12, 0) : magnitude(&m.r, 0, band < 14 ? 4 : 12);
    append(out->w, "%.4g", band == 19 ? 0 : pick(&m.r, 4) ? size : -size);
}

void random_ordinary_make(random_integral *out, uint64_t seed) {
    static const char *const amplitudes[] = {"exp(-x)", "1/(2+x)", "cos(x)",    "1",
                                             "1+x^2",   "exp(x)",  "sqrt(1+x)", "1/(1+x^2)"};
    static const char *const phases[] = {"x",        "x+x^2",  "x^2",    "exp(x)", "sqrt(1+x^2)",
                                         "log(1+x)", "cos(x)", "sin(x)", "x^3+x"};
    static const char *const limits[] = {"1", "0.3", "pi", "2.5"};
    *out = (random_integral){.from = "0"};
    rng r = {seed * 0x2545F4914F6CDD1DU};
    append(out->f, "%s", amplitudes[pick(&r, COUNT(amplitudes))]);
    append(out->g, "%s", phases[pick(&r, COUNT(phases))]);
    append(out->to, "%s", limits[pick(&r, COUNT(limits))]);
    const double w = magnitude(&r, 0.5, 6.5);
    append(out->w, "%.6g", pick(&r, 2) ? pow(10, round(log10(w))) : w);
    const size_t factor = pick(&r, 3);
    if (factor > 0)
        append(factor == 1 ? out->log : out->power, factor == 1 ? "0" : "0:-0.5");
}

void random_saddle_make(random_integral *out, uint64_t seed) {
    static const char *const factors[] = {"", "", "", "", "", "", "0:-0.5", "1:2.3", "0:-0.9"};
    static const char *const logs[] = {"", "", "", "", "", "", "0", "1", "0 0 0"};
    *out = (random_integral){.from = "0", .to = "1"};
    maker m = {.r = {seed * 0x2545F4914F6CDD1DU}, .out = out, .length = 1, .s = "x"};
    m.spot = (double)pick(&m.r, 101) / 100;
    const double c = m.spot = place(&m), bend = uniform(&m.r, -0.2, 0.2);
    const size_t power = 3 + pick(&m.r, pick(&m.r, 2) ? 2 : 14), kind = pick(&m.r, 8);
    if (pick(&m.r, 4))
        make_smooth_amplitude(&m, out->f);
    else
        append(out->f, "(2*(x-%g))^%zu", c, pick(&m.r, 15));
    if (kind < 4)
        append(out->g, "%d+(x-%g)^2+%.3f*(x-%g)^%zu", kind == 0, c, kind == 1 ? 0 : bend, c, power);
    else if (kind == 4)
        append(out->g, "cos(x-%g+%.0e)", c, magnitude(&m.r, -18, -4));
    else
        append(out->g, kind == 5 ? "x+%.3f*(x-%g)^%zu" : "%.3f*sin(x+%g)^%zu-x", bend, c, power);
    append(out->log, "%s", logs[pick(&m.r, kind < 5 ? 7 : COUNT(logs))]);
    append(out->power, "%s", factors[pick(&m.r, kind < 5 ? 7 : COUNT(factors))]);
    const double w = pick(&m.r, 4) ? magnitude(&m.r, 2.5, 7) : magnitude(&m.r, 0, 3);
    append(out->w, "%.0f", pick(&m.r, 2) ? w : -w);
}
