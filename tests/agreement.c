/* agreement COMMAND FILE.csv, or agreement COMMAND FAMILY COUNT [FIRST_SEED]: the answer
 * must not depend on the way in. Each integral is taken as single calls and as a list of w, typed
 * and from callbacks. Fails if two values differ by more than their estimates, if one way is ok
 * where another says divergent, or if a typed list has no value where a single call has one. */
#include <stdlib.h>
#include <string.h>

#include "io/array.h"
#include "io/sheet.h"
#include "methods/numerics/verdict.h"
#include "tests/support/command_call.h"
#include "tests/support/plain_callbacks.h"
#include "tests/support/random_case.h"
#include "tests/support/random_written.h"
#include "tests/support/wider_case.h"

typedef enum { TYPED, TYPED_LIST, CALLBACKS, CALLBACKS_LIST, WAY_COUNT } way;
static const char *const way_names[] = {"command", "command, in a list", "C", "C, by a plan"};

/* Of the largest w. From 8 rows on a sweep may choose terms of its own, so some lists are long. */
static const double shares[] = {1, 0, 0.5, 0.046875, -0.25, 0x1p-10, 0.8125, 0x1p-20};
enum { SHORT_LIST = 4, LONG_LIST = COUNT(shares), W_TEXT = 48 };

typedef struct {
    size_t integrals, compared[WAY_COUNT], faults;
} score;

typedef struct {
    integral_text text;
    const oq_problem *callbacks; /* or NULL, to make them of the terms */
    bool hides;                  /* from doubles, so that callbacks may pose another integral */
    const char *rtol;
    size_t count;
    double w[LONG_LIST];
    char w_texts[LONG_LIST][W_TEXT];
    oq_result results[WAY_COUNT][LONG_LIST];
} trial;

/* With 10 bits, so that the text and the double are one number. */
static void choose_frequencies(trial *self, const char *w_text, uint64_t seed) {
    constant w = {0};
    formula_error error;
    if (*w_text && !constant_parse(&w, "w", w_text, &error))
        abort();
    formula_free(w.exact);
    int exponent;
    const double mantissa = round(1024 * frexp(w.value != 0 ? w.value : 1, &exponent));
    self->count = !*w_text ? 2 : seed % 5 ? SHORT_LIST : LONG_LIST;
    self->rtol = (const char *[]){"1e-10", "1e-4", "1e-7"}[seed % 3];
    for (size_t k = 0; k < self->count; k++) {
        self->w[k] = ldexp(mantissa * shares[k], exponent - 10);
        snprintf(self->w_texts[k], W_TEXT, "%.0f*2^%d", ldexp(mantissa * shares[k], 20),
                 exponent - 30);
    }
}

static void run_command(trial *self, const command_call *call) {
    char list[LONG_LIST * W_TEXT] = "";
    for (size_t k = 0; k < self->count; k++) {
        command_call_run(call, self->w_texts[k], 1, &self->results[TYPED][k]);
        snprintf(list + strlen(list), W_TEXT, "%s%s", k ? "," : "", self->w_texts[k]);
    }
    command_call_run(call, list, self->count, self->results[TYPED_LIST]);
}

/* Adds one term, whose own frequencies are w. */
static void run_callbacks(trial *self, oq_problem problem, const double *w, bool is_first) {
    const oq_options options = {.rtol = strtod(self->rtol, NULL), .threads = 1};
    oq_result found[WAY_COUNT][LONG_LIST], failed;
    double max_w = 0;
    for (size_t k = 0; k < self->count; k++) {
        problem.w = w[k];
        max_w = fmax(max_w, fabs(w[k]));
        oq_integrate(&problem, &options, &found[CALLBACKS][k]);
    }
    oq_plan *plan;
    if (oq_plan_create(&problem, &options, max_w, &plan, &failed) == OQ_OK)
        oq_plan_evaluate(plan, self->count, w, found[CALLBACKS_LIST]);
    for (size_t k = 0; k < self->count; k++) {
        if (!plan) /* its refusal speaks of the largest w */
            found[CALLBACKS_LIST][k] = k ? (oq_result){{NAN, NAN}, NAN, 0, OQ_UNSUPPORTED} : failed;
        for (way by = CALLBACKS; by < WAY_COUNT; by++) {
            if (is_first)
                self->results[by][k] = found[by][k];
            else
                oq_add_result(&self->results[by][k], &found[by][k]);
        }
    }
    oq_plan_destroy(plan);
}

/* As a careful C programmer would pose them: with the breakpoints and narrow peaks as factors. */
static bool run_terms_as_callbacks(trial *self) {
    constant w;
    formula_error error;
    integral typed;
    bound_terms sum;
    formula_scope scope = {0};
    if (!constant_parse(&w, "w", self->w_texts[0], &error))
        abort();
    scope.w = w.exact;
    integral_text text = self->text;
    text.w = w.exact;
    if (text.integrand) {
        formula_choose_variable(&scope, text.integrand, NULL);
        text.scope = &scope;
    }
    if (!integral_parse(&typed, &text, &error))
        abort();
    const bool is_bound = bound_terms_init(&sum, &typed, FOR_ANY_METHOD, &error);
    /* Terms that cancel are no way to pose it. */
    const bool is_run =
        is_bound && sum.terms.for_every_w &&
        (sum.count == 1 ||
         bound_terms_try(&sum, oq_method_auto(), split_of(&w), (oq_options){0}, true).search ==
             FIND_ALL);
    for (size_t k = 0; is_run && k < sum.count; k++) {
        double own[LONG_LIST];
        for (size_t j = 0; j < self->count; j++)
            own[j] = term_frequency(&sum.terms.items[k], (oq_split){self->w[j]}).high;
        sum.owned[k].problem.factor_count += sum.owned[k].mark_count;
        use_plain_callbacks(&sum.owned[k]);
        run_callbacks(self, sum.owned[k].problem, own, k == 0);
    }
    if (is_bound)
        bound_terms_clear(&sum);
    integral_clear(&typed);
    formula_free(w.exact);
    return is_run;
}

static bool has_value(const oq_result *result) {
    return isfinite(result->value.re + result->value.im + result->estimate);
}

/* NULL if they agree. A plan may refer a w to a single call, since it cannot call f again; Python
 * then makes that call, and test_agreement.py holds it to that. */
static const char *disagreement(const trial *self, way a, way b, size_t k) {
    const oq_result *u = &self->results[a][k], *v = &self->results[b][k];
    if (cabs(complex_of(u->value) - complex_of(v->value)) > u->estimate + v->estimate)
        return "the values differ";
    if (((u->status == OQ_OK && v->status == OQ_DIVERGENT) ||
         (v->status == OQ_OK && u->status == OQ_DIVERGENT)) &&
        !(self->hides && a == CALLBACKS))
        return "one is ok, and one divergent";
    return b == TYPED_LIST && has_value(u) && !has_value(v) ? "the list has no value" : NULL;
}

static void compare(const trial *self, const command_call *call, way a, way b, score *total) {
    for (size_t k = 0; k < self->count; k++) {
        const oq_result *pair[] = {&self->results[a][k], &self->results[b][k]};
        const char *fault = disagreement(self, a, b, k);
        total->compared[b == a + 1 ? b : CALLBACKS] += has_value(pair[0]) && has_value(pair[1]);
        total->faults += fault != NULL;
        if (!fault)
            continue;
#pragma omp critical
        {
            printf("FAULT: %s at w = %s, in a list up to %s:", fault, self->w_texts[k],
                   self->w_texts[0]);
            command_call_print(call, stdout);
            for (size_t j = 0; j < 2; j++)
                printf("\n  %s: %s, %.16g%+.16gi +- %.1e %s", way_names[j ? b : a],
                       oq_status_name(pair[j]->status), pair[j]->value.re, pair[j]->value.im,
                       pair[j]->estimate, pair[j]->message ? pair[j]->message : "");
            puts("");
        }
        return;
    }
}

static void run_trial(trial *self, const char *command, const char *w, uint64_t seed,
                      score *total) {
    choose_frequencies(self, w, seed);
    command_call call;
    command_call_init(&call, command, &self->text, self->rtol);
    run_command(self, &call);
    if (self->callbacks && !self->hides)
        run_callbacks(self, *self->callbacks, self->w, true);
    const bool has_callbacks = self->callbacks ? !self->hides : run_terms_as_callbacks(self);
    compare(self, &call, TYPED, TYPED_LIST, total);
    if (has_callbacks)
        compare(self, &call, CALLBACKS, CALLBACKS_LIST, total);
    if (has_callbacks && !self->hides) {
        compare(self, &call, TYPED, CALLBACKS, total);
        compare(self, &call, TYPED_LIST, CALLBACKS_LIST, total);
    }
    total->integrals++;
}

enum { INTEGRAND, F, G, W, FROM, TO, LOG, POWER, PRINCIPAL_VALUE, HIDES };
static const sheet_column columns[] = {{"integrand"},
                                       {"f"},
                                       {"g"},
                                       {"w"},
                                       {"from", COLUMN_TEXT, true},
                                       {"to"},
                                       {"log"},
                                       {"power"},
                                       {"principal_value"},
                                       {"hides"}};

/* An integrand without a frequency gets one, and is itself the row w = 0. */
static void run_row(const char *command, const sheet_row *row, score *total) {
    char *const *cells = row->cells;
    char waving[TEXT_SIZE];
    snprintf(waving, sizeof waving, *cells[W] ? "%s" : "(%s)*cos(w*x)", cells[INTEGRAND]);
    formula_scope scope = {0};
    formula_choose_variable(&scope, cells[INTEGRAND], NULL);
    if (!*cells[W] && *scope.variable)
        snprintf(waving, sizeof waving, "(%s)*cos(w*%s)", cells[INTEGRAND], scope.variable);
    trial self = {{cells[F], cells[G], cells[FROM], cells[TO], cells[LOG], cells[POWER],
                   .integrand = *cells[INTEGRAND] ? waving : NULL,
                   .principal_value = *cells[PRINCIPAL_VALUE]},
                  .hides = *cells[HIDES]};
    run_trial(&self, command, cells[W], row->line, total);
}

static void run_wider(const char *command, const wider_family *family, uint64_t seed,
                      score *total) {
    wider_case drawn;
    wider_spelling spelt;
    wider_open(&drawn, family, seed);
    trial self = {wider_spell(&drawn, PLAIN, &spelt), &drawn.problem,
                  drawn.hides || (drawn.shape->needs & TYPED_ONLY) || strchr(drawn.shape->f, 'w')};
    if (!(drawn.shape->needs & NO_W))
        run_trial(&self, command, drawn.w_text, seed, total);
    wider_close(&drawn);
}

static void run_seed(const char *command, const char *name, uint64_t seed, score *total) {
    const random_family *in_parts = random_family_named(name);
    if (wider_family_named(name)) {
        run_wider(command, wider_family_named(name), seed, total);
        return;
    }
    random_integral made;
    (in_parts ? in_parts->make : random_written_make)(&made, seed);
    trial self = {{made.f, made.g, made.from, made.to, made.log, made.power}, .hides = made.hides};
    if (!in_parts)
        self.text = (integral_text){.from = made.from, .to = made.to, .integrand = made.f};
    run_trial(&self, command, made.w, seed, total);
}

int main(int argc, char **argv) {
    sheet file = {0};
    failure why;
    const bool is_family = argc > 3 && (random_family_named(argv[2]) ||
                                        wider_family_named(argv[2]) || !strcmp(argv[2], "written"));
    if (!is_family &&
        (argc != 3 || !sheet_read(&file, (text_source){argv[2]}, columns, COUNT(columns), &why))) {
        fputs("usage: agreement COMMAND FILE.csv | COMMAND FAMILY COUNT [FIRST_SEED]\n", stderr);
        return 2;
    }
    const size_t count = is_family ? strtoul(argv[3], NULL, 10) : file.count;
    const uint64_t first = argc > 4 ? strtoull(argv[4], NULL, 10) : 1;
    size_t integrals = 0, faults = 0, compared[WAY_COUNT] = {0};
#pragma omp parallel for schedule(dynamic) reduction(+ : integrals, faults, compared[:WAY_COUNT])
    for (size_t k = 0; k < count; k++) {
        score one = {0};
        if (is_family)
            run_seed(argv[1], argv[2], first + k, &one);
        else
            run_row(argv[1], &file.rows[k], &one);
        integrals += one.integrals;
        faults += one.faults;
        for (way by = TYPED; by < WAY_COUNT; by++)
            compared[by] += one.compared[by];
    }
    sheet_clear(&file);
    printf(
        "%zu integrals, %zu faults; pairs of values: %zu typed, %zu from callbacks, %zu across\n",
        integrals, faults, compared[TYPED_LIST], compared[CALLBACKS_LIST], compared[CALLBACKS]);
    /* Giving no value would agree too. */
    return faults > 0 || compared[TYPED_LIST] < integrals || compared[CALLBACKS_LIST] == 0;
}
