#include "tests/support/written_case.h"

#include <stdio.h>
#include <stdlib.h>

static void require(bool holds, const formula_error *error) {
    if (holds)
        return;
    fprintf(stderr, "%s\n", error->message);
    abort();
}

void written_open(written_case *out, const char *integrand, const char *w, const char *from,
                  const char *to) {
    written_open_principal(out, integrand, w, from, to, false);
}

void written_open_principal(written_case *out, const char *integrand, const char *w,
                            const char *from, const char *to, bool principal_value) {
    formula_error error;
    require(constant_parse(&out->w, "w", *w ? w : "0", &error), &error);
    formula_scope scope = {.w = out->w.exact};
    formula_choose_variable(&scope, integrand, NULL);
    require(integral_parse(&out->typed,
                           &(const integral_text){.from = from,
                                                  .to = to,
                                                  .integrand = integrand,
                                                  .scope = &scope,
                                                  .principal_value = principal_value},
                           &error),
            &error);
}

void written_close(written_case *self) {
    integral_clear(&self->typed);
    formula_free(self->w.exact);
}

oq_result written_solve(const written_case *self, double rtol) {
    bound_terms sum;
    formula_error error;
    require(bound_terms_init(&sum, &self->typed, FOR_ANY_METHOD, &error), &error);
    const oq_result result =
        bound_terms_solve(&sum, oq_method_auto(), split_of(&self->w), (oq_options){.rtol = rtol});
    bound_terms_clear(&sum);
    return result;
}
