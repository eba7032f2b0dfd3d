#include "tests/support/testing.h"

subject *subject_open(integral_text text, const char *w, size_t digits) {
    subject *opened = calloc(1, sizeof *opened);
    formula_error error = {"out of memory"};
    if (!opened || !integral_parse(&opened->typed, &text, &error) ||
        !constant_parse(&opened->w, "w", w, &error)) {
        print_error("%s\n", error.message);
        abort();
    }
    binding_init(&opened->bound, &opened->typed);
    opened->digits = digits;
    if (digits > 0)
        reference_compute(&opened->known, &opened->typed, opened->w.exact, digits);
    return opened;
}

void subject_close(subject *opened) {
    if (opened->digits > 0)
        truth_clear(&opened->known);
    formula_free(opened->w.exact);
    integral_clear(&opened->typed);
    free(opened);
}

oq_problem subject_problem(const subject *opened, const char *method) {
    return binding_problem(&opened->bound, oq_method_find(method ? method : "auto"),
                           opened->w.value);
}

oq_result subject_run(const subject *opened, oq_options options) {
    const oq_problem problem = subject_problem(opened, options.method);
    oq_result result;
    const oq_status status = oq_integrate(&problem, &options, &result);
    assert_int_equal(status, result.status);
    return result;
}

double subject_relative_error(const subject *opened, oq_result result) {
    assert_int_equal(opened->known.digits, opened->digits);
    return truth_distance(&opened->known, complex_of(result.value)) / truth_size(&opened->known);
}

sheet known_cases(void) {
    static const sheet_column columns[] = {{"name"},
                                           {"f"},
                                           {"g"},
                                           {"w"},
                                           {"from"},
                                           {"to"},
                                           {"log"},
                                           {"power"},
                                           {"re"},
                                           {"im"},
                                           {"allowed", COLUMN_TEXT, true}};
    sheet cases;
    failure why;
    assert_true(sheet_read(&cases, TEST_DATA "/integrals.csv", columns, COUNT(columns), &why));
    assert_int_equal(cases.count, 31);
    return cases;
}

subject *case_open(const sheet_row *row, size_t digits) {
    char *const *cell = row->cells;
    return subject_open((integral_text){cell[CASE_F], cell[CASE_G], cell[CASE_FROM], cell[CASE_TO],
                                        cell[CASE_LOG], cell[CASE_POWER]},
                        cell[CASE_W], digits);
}
