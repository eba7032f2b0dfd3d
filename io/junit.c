#include "io/junit.h"

#include <string.h>

#include "io/array.h"
#include "io/markup.h"

struct test_case {
    const char *group;
    char *name, *message;
    test_outcome outcome;
    size_t place, namesakes_before;
};

bool junit_add(test_suite *self, const char *group, const char *name, test_outcome outcome,
               const char *message) {
    test_case *cases = array_grow(self->cases, self->count, sizeof *cases);
    if (!cases)
        return false;
    self->cases = cases;
    test_case *added = &cases[self->count];
    *added = (test_case){group, strdup(name), strdup(message), outcome, self->count++};
    self->tally[outcome]++;
    return added->name && added->message;
}

static int by_place(const void *left, const void *right) {
    const test_case *a = left, *b = right;
    return (a->place > b->place) - (a->place < b->place);
}

static int name_order(const test_case *a, const test_case *b) {
    const int order = strcmp(a->name, b->name);
    return order != 0 ? order : strcmp(a->group, b->group);
}

static int by_name(const void *left, const void *right) {
    const int order = name_order(left, right);
    return order != 0 ? order : by_place(left, right);
}

void junit_finish(test_suite *self) {
    if (self->count == 0)
        return;
    qsort(self->cases, self->count, sizeof *self->cases, by_name);
    for (test_case *next = self->cases + 1; next < self->cases + self->count; next++)
        if (name_order(next - 1, next) == 0)
            next->namesakes_before = next[-1].namesakes_before + 1;
    qsort(self->cases, self->count, sizeof *self->cases, by_place);
}

static void write_case(FILE *file, const char *suite, const test_case *item) {
    static const char *const tags[TEST_OUTCOME_COUNT] = {"", "failure", "error", "skipped"};
    fprintf(file, "    <testcase classname=\"%s.%s\" name=\"", suite, item->group);
    xml_put_text(file, item->name);
    if (item->namesakes_before > 0)
        fprintf(file, " (%zu)", item->namesakes_before + 1);
    if (item->outcome == TEST_PASSED) {
        fputs("\"/>\n", file);
        return;
    }
    /* Some services show the attribute, and others the text. */
    fprintf(file, "\">\n      <%s message=\"", tags[item->outcome]);
    xml_put_text(file, item->message);
    fputs("\">", file);
    xml_put_text(file, item->message);
    fprintf(file, "</%s>\n    </testcase>\n", tags[item->outcome]);
}

void junit_write(FILE *file, const void *content) {
    const test_suite *self = content;
    fprintf(file,
            "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites>\n"
            "  <testsuite name=\"%s\" tests=\"%zu\" failures=\"%zu\" errors=\"%zu\" "
            "skipped=\"%zu\" time=\"%.3f\">\n",
            self->name, self->count, self->tally[TEST_FAILED], self->tally[TEST_ERROR],
            self->tally[TEST_SKIPPED], self->seconds);
    for (size_t k = 0; k < self->count; k++)
        write_case(file, self->name, &self->cases[k]);
    fputs("  </testsuite>\n</testsuites>\n", file);
}

void junit_clear(test_suite *self) {
    for (size_t k = 0; k < self->count; k++) {
        free(self->cases[k].name);
        free(self->cases[k].message);
    }
    free(self->cases);
}
