#include "experiments/bench/bench_gsl.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#ifdef OSCQUAD_HAVE_GSL
#include <gsl/gsl_integration.h>

enum { MOST_INTERVALS = 30000, QAWO_LEVELS = 64 };

struct bare_gsl {
    double w, rtol;
    gsl_function parts[2];
    gsl_integration_workspace *workspace;
    gsl_integration_qawo_table *moments[2]; /* for QAWO */
    gsl_integration_qaws_table *weight;     /* for QAWS */
    double value[2];
};

#define DEFINE_PART(name, expression)                                                              \
    static double name(double x, void *context) {                                                  \
        const double w = *(const double *)context;                                                 \
        (void)w;                                                                                   \
        return expression;                                                                         \
    }
#define DEFINE_PARTS(name, amplitude, phase)                                                       \
    DEFINE_PART(name##_cosine, (amplitude)*cos(w *(phase)))                                        \
    DEFINE_PART(name##_sine, (amplitude)*sin(w *(phase)))

DEFINE_PART(exp_log, x > 0 ? exp(x) * log(x) : 0)
DEFINE_PART(exp_alone, exp(x))
DEFINE_PARTS(linear, exp(x), x)
DEFINE_PARTS(curved, 1, (2 * x + sin(M_PI_2 * x)) / 3)
DEFINE_PARTS(stationary, exp(x), (x - 0.5) * (x - 0.5))

/* What each routine is handed: the integrand less the routine's own weight. */
static const struct {
    const char *routine;
    const example *subject;
    double (*cosine)(double, void *), (*sine)(double, void *);
} integrands[] = {
    {"gsl-qawo", &example_linear, exp_log, exp_log},
    {"gsl-qawo", &example_smooth, exp_alone, exp_alone},
    {"gsl-qaws", &example_linear, linear_cosine, linear_sine},
    {"gsl-qaws", &example_4_4, curved_cosine, curved_sine},
    {"gsl-qags", &example_smooth, linear_cosine, linear_sine},
    {"gsl-qags", &example_stationary, stationary_cosine, stationary_sine},
};

bare_gsl *bare_gsl_create(const char *routine, const example *subject, double w, double rtol) {
    bare_gsl *self = calloc(1, sizeof *self);
    if (!self)
        return NULL;
    *self = (bare_gsl){w, rtol, .workspace = gsl_integration_workspace_alloc(MOST_INTERVALS)};
    for (size_t k = 0; k < sizeof integrands / sizeof *integrands; k++) {
        if (integrands[k].subject == subject && strcmp(integrands[k].routine, routine) == 0) {
            self->parts[0] = (gsl_function){integrands[k].cosine, &self->w};
            self->parts[1] = (gsl_function){integrands[k].sine, &self->w};
        }
    }
    bool ready = self->workspace && self->parts[0].function;
    if (strcmp(routine, "gsl-qawo") == 0) {
        self->moments[0] = gsl_integration_qawo_table_alloc(w, 1, GSL_INTEG_COSINE, QAWO_LEVELS);
        self->moments[1] = gsl_integration_qawo_table_alloc(w, 1, GSL_INTEG_SINE, QAWO_LEVELS);
        ready &= self->moments[0] && self->moments[1];
    } else if (strcmp(routine, "gsl-qaws") == 0) {
        self->weight = gsl_integration_qaws_table_alloc(0, 0, 1, 0);
        ready &= self->weight != NULL;
    }
    if (ready)
        return self;
    bare_gsl_free(self);
    return NULL;
}

void bare_gsl_free(bare_gsl *self) {
    if (!self)
        return;
    gsl_integration_workspace_free(self->workspace);
    gsl_integration_qawo_table_free(self->moments[0]);
    gsl_integration_qawo_table_free(self->moments[1]);
    gsl_integration_qaws_table_free(self->weight);
    free(self);
}

void bare_gsl_run(void *context) {
    bare_gsl *self = context;
    for (size_t k = 0; k < 2; k++) {
        /* The second part need be no more accurate than the first. */
        const double atol = k ? self->rtol * fabs(self->value[0]) : 0;
        double *value = &self->value[k], estimate;
        if (self->moments[k])
            gsl_integration_qawo(&self->parts[k], 0, atol, self->rtol, MOST_INTERVALS,
                                 self->workspace, self->moments[k], value, &estimate);
        else if (self->weight)
            gsl_integration_qaws(&self->parts[k], 0, 1, self->weight, atol, self->rtol,
                                 MOST_INTERVALS, self->workspace, value, &estimate);
        else
            gsl_integration_qags(&self->parts[k], 0, 1, atol, self->rtol, MOST_INTERVALS,
                                 self->workspace, value, &estimate);
    }
}

oq_complex bare_gsl_value(const bare_gsl *self) {
    return (oq_complex){self->value[0], self->value[1]};
}
#else
bare_gsl *bare_gsl_create(const char *routine, const example *subject, double w, double rtol) {
    (void)routine, (void)subject, (void)w, (void)rtol;
    return NULL;
}

void bare_gsl_free(bare_gsl *self) {
    (void)self;
}
void bare_gsl_run(void *context) {
    (void)context;
}

oq_complex bare_gsl_value(const bare_gsl *self) {
    (void)self;
    return (oq_complex){NAN, NAN};
}
#endif
