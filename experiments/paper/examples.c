#include "experiments/paper/examples.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DEFINE_BATCH(name, type, value)                                                            \
    static int name(size_t count, const double *points, type out[], void *data) {                  \
        (void)data;                                                                                \
        for (size_t j = 0; j < count; j++) {                                                       \
            const double x = points[j];                                                            \
            (void)x;                                                                               \
            out[j] = (type){value};                                                                \
        }                                                                                          \
        return 0;                                                                                  \
    }

DEFINE_BATCH(one, oq_complex, 1)
DEFINE_BATCH(exponential, oq_complex, exp(x))
DEFINE_BATCH(decay, oq_complex, exp(-x))
DEFINE_BATCH(hyperbola, oq_complex, 1 / (1 + x))
DEFINE_BATCH(rational_wave, oq_complex, 2 * cos(4 * x) / (x * x + x + 1))
DEFINE_BATCH(curved_phase, double, (2 * x + sin(M_PI_2 * x)) / 3)
DEFINE_BATCH(curved_slope, double, (2 + M_PI_2 * cos(M_PI_2 * x)) / 3)
DEFINE_BATCH(parabola, double, (x - 0.5) * (x - 0.5))
DEFINE_BATCH(parabola_slope, double, 2 * x - 1)

/* Over [low, 1] with the factor log|x|. Where the paper has log x^2, f carries the 2. */
#define WITH_LOG(amplitude, phase, low)                                                            \
    .text = {.f = (amplitude), .g = (phase), .from = (low), .to = "1", .log = "0"}

const example example_log = {"log", WITH_LOG("1", "x", "0")};

/* Table 1's whole integrand. The mark at 0 asks for Alpert's logarithmic correction there. */
const example example_two_waves = {
    "two-waves", {"cos(k*x)*log(x)+cos(k*x+0.3)", "x", "0", "1", .power = "0:0"}, .has_k = true};

const example example_chebyshev[5] = {
    {"T2", WITH_LOG("2*(2*x^2-1)", "x", "-1")},
    {"T3", WITH_LOG("2*x*(4*x^2-3)", "x", "-1")},
    {"T4", WITH_LOG("2*(8*x^2*(x^2-1)+1)", "x", "-1")},
    {"T5", WITH_LOG("2*x*(4*x^2*(4*x^2-5)+5)", "x", "-1")},
    {"T6", WITH_LOG("2*(2*x^2*(4*x^2-3)^2-1)", "x", "-1")},
};

const example example_linear = {"linear", WITH_LOG("exp(x)", "x", "0"), .f = exponential};
const example example_nonlinear = {"nonlinear", WITH_LOG("(2*x+1)*exp(x^2+x)", "x^2+x", "0")};
const example example_4_3 = {"example-4.3", WITH_LOG("2*cos(4*x)/(x^2+x+1)", "x", "-1"),
                             .f = rational_wave};
const example example_4_4 = {"example-4.4", WITH_LOG("1", "(2*x+sin(pi*x/2))/3", "0"), .f = one,
                             .g = curved_phase, .dg = curved_slope};

const example example_rough = {"rough", WITH_LOG("abs(x-0.4)^7", "x", "0")};

const example example_smooth = {"smooth", {"exp(x)", "x", "0", "1"}, exponential};
const example example_stationary = {
    "stationary", {"exp(x)", "(x-0.5)^2", "0", "1"}, exponential, parabola, parabola_slope};

const example example_tail = {"tail",
                              {.integrand = "exp(i*w*x)/(1+x)", .from = "0", .to = "inf"},
                              .posed = {hyperbola, .to = INFINITY}};
const example example_hankel = {"hankel",
                                {.integrand = "exp(x)*hankel1(0,w*x)", .from = "0", .to = "1"},
                                .posed = {exponential, .to = 1, .kernel = OQ_HANKEL_1}};
const example example_transform = {
    "transform",
    {.integrand = "exp(-x)*besselj(0,w*x)", .from = "0", .to = "inf"},
    .posed = {decay, .to = INFINITY, .kernel = OQ_BESSEL_J}};

const example example_cosine_transform = {"cosine-transform",
                                          {.integrand = "cos(w*x)/(1+x)", .from = "0", .to = "inf"},
                                          .posed = {hyperbola, .to = INFINITY, .kernel = OQ_COS}};

static bool bind_instance(instance *self) {
    const example *source = self->source;
    if (source->posed.f) {
        self->bound.problem = source->posed;
        return self->bound.compiled = true;
    }
    const bool bound =
        binding_init(&self->bound, &self->typed, source->f ? FOR_ANY_METHOD : FOR_FIXED_RULES,
                     BINDING_MOST_WORK);
    if (source->f)
        binding_use_callbacks(&self->bound, source->f, source->g, source->dg);
    return bound;
}

static void clear_binding_and_truth(instance *self) {
    truth_clear(&self->known);
    if (!self->source->posed.f)
        binding_clear(&self->bound);
}

static bool prepare(instance *self, size_t digits, failure *why) {
    const example *source = self->source;
    char text[64];
    constant w;
    formula_error error;
    snprintf(text, sizeof text, "k=%.40g", self->w);
    if (!constant_parse(&w, "w", source->has_k ? "0" : text + strlen("k="), &error))
        return FAIL(why, "%s: %s", source->name, error.message);
    integral_text typed = source->text;
    typed.scope = &(const formula_scope){(const char *const[]){text}, 1, .w = w.exact};
    if (!integral_parse(&self->typed, &typed, &error)) {
        formula_free(w.exact);
        return FAIL(why, "%s: %s", source->name, error.message);
    }
    const bool bound = bind_instance(self);
    reference_compute(&self->known, &self->typed, w.exact, digits, NULL);
    formula_free(w.exact);
    if (bound && self->known.digits == digits)
        return true;
    clear_binding_and_truth(self);
    return bound ? FAIL(why, "no truth for %s at w = %g: %s", source->name, self->w,
                        self->known.problem)
                 : out_of_memory(why);
}

const instance *instance_get(instance_cache *cache, const example *source, double w, failure *why) {
    instance **slot = &cache->first;
    for (; *slot; slot = &(*slot)->next)
        if ((*slot)->source == source && (*slot)->w == w)
            return *slot;
    instance *created = calloc(1, sizeof *created);
    if (!created) {
        out_of_memory(why);
        return NULL;
    }
    created->source = source;
    created->w = w;
    if (prepare(created, cache->digits, why))
        return *slot = created;
    integral_clear(&created->typed);
    free(created);
    return NULL;
}

void instance_cache_clear(instance_cache *cache) {
    while (cache->first) {
        instance *cleared = cache->first;
        cache->first = cleared->next;
        clear_binding_and_truth(cleared);
        integral_clear(&cleared->typed);
        free(cleared);
    }
}
