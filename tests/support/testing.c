#include "tests/support/testing.h"

#include "problem/verdict.h"

subject *subject_open(integral_text text, const char *w, size_t digits) {
    subject *opened = calloc(1, sizeof *opened);
    formula_error error = {"out of memory"};
    if (!opened || !integral_parse(&opened->typed, &text, &error) ||
        !constant_parse(&opened->w, "w", w, &error)) {
        print_error("%s\n", error.message);
        abort();
    }
    assert_true(binding_init(&opened->bound, &opened->typed, FOR_ANY_METHOD, BINDING_MOST_WORK));
    opened->digits = digits;
    if (digits > 0)
        reference_compute(&opened->known, &opened->typed, opened->w.exact, digits, NULL);
    return opened;
}

void subject_close(subject *opened) {
    if (opened->digits > 0)
        truth_clear(&opened->known);
    formula_free(opened->w.exact);
    binding_clear(&opened->bound);
    integral_clear(&opened->typed);
    free(opened);
}

void subject_as_callbacks(subject *opened) {
    use_plain_callbacks(&opened->bound);
}

oq_problem subject_problem(const subject *opened, const char *method) {
    return binding_problem(&opened->bound, oq_method_find(method ? method : "auto"),
                           split_of(&opened->w));
}

oq_result subject_run(const subject *opened, oq_options options) {
    const oq_problem problem = subject_problem(opened, options.method);
    oq_result result;
    const oq_status status = oq_integrate(&problem, &options, &result);
    assert_int_equal(status, result.status);
    const bound_terms alone = view_of(&opened->bound);
    return verdict_on(&alone, oq_method_find(options.method ? options.method : "auto"),
                      split_of(&opened->w), &result);
}

double subject_relative_error(const subject *opened, oq_result result) {
    assert_int_equal(opened->known.digits, opened->digits);
    return truth_relative_distance(&opened->known, complex_of(result.value));
}

sheet known_cases(const char *file, size_t count) {
    static const sheet_column columns[] = {{"name"}, {"f"},      {"g"},
                                           {"w"},    {"from"},   {"to"},
                                           {"log"},  {"power"},  {"re", COLUMN_TEXT, true},
                                           {"im"},   {"allowed"}};
    sheet cases;
    failure why;
    char path[512];
    snprintf(path, sizeof path, "%s/%s", TEST_DATA, file);
    assert_true(sheet_read(&cases, (text_source){path}, columns, COUNT(columns), &why));
    assert_int_equal(cases.count, count);
    return cases;
}

subject *case_open(const sheet_row *row, size_t digits) {
    char *const *cell = row->cells;
    return subject_open((integral_text){cell[CASE_F], cell[CASE_G], cell[CASE_FROM], cell[CASE_TO],
                                        cell[CASE_LOG], cell[CASE_POWER]},
                        cell[CASE_W], digits);
}
