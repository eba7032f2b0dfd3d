#include "cli/truth_cell.h"

#include <string.h>

#include "cli/problem_file.h"

bool job_has_truth(const job *parsed) {
    const sheet_row *row = row_of(parsed->source, parsed->index);
    return row && row->cells[TRUTH][0];
}

/* Digits may have decimal commas; a space before the imaginary unit, as Mathematica prints; or be a
 * pair, as Fortran and C++ print. There is room for one more character. */
static bool tidy_digits(char *text, decimal_marks marks, failure *why) {
    char *comma = strchr(text, ','), *last = strchr(text, '\0') - 1;
    if (*text == '(' && *last == ')' && comma && strchr(text, '.') && !strpbrk(text, "iIjJ")) {
        *comma = '+';
        memcpy(last, "i)", sizeof "i)");
    }
    for (char *c = text; *c && c[1]; c++)
        if (strchr("0123456789.", *c) && c[1] == ' ' && c[2] && strchr("iIj", c[2]))
            c[1] = '*';
    return decimal_marks_apply(marks, text, why);
}

bool job_given_truth(truth *out, const void *source, const fixed_integral *fixed, size_t digits,
                     short_decimals reading, failure *why) {
    const job *parsed = source;
    const sheet *file = &parsed->source->file;
    const sheet_row *row = row_of(parsed->source, parsed->index);
    char text[FORMULA_MAX_LENGTH + 3]; /* one that is too long stays so */
    snprintf(text, sizeof text - 1, "%s", row->cells[TRUTH]);
    job_names names = {0};
    failure cause;
    formula_error error;
    bool ok = (!is_bare_digits(text) || tidy_digits(text, file->marks, &cause)) &&
              job_names_extend(&names, &parsed->names, file, row, text, &cause);
    names.scope.w = parsed->has_w ? fixed->exact_w : NULL;
    names.scope.why_no_w = fill_in_w;
    ok = ok && (truth_given(out, text, &names.scope, digits, reading, &error) ||
                FAIL(&cause, "%s", error.message));
    job_names_clear(&names);
    return ok || FAIL(why, "ignored the given truth: %.900s", cause.message);
}
