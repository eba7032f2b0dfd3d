/* Test results as the JUnit XML that CI services show. */
#ifndef IO_JUNIT_H
#define IO_JUNIT_H

#include <stdbool.h>
#include <stdio.h>

typedef enum {
    TEST_PASSED,
    TEST_FAILED,
    TEST_ERROR,
    TEST_SKIPPED,
    TEST_OUTCOME_COUNT
} test_outcome;

typedef struct test_case test_case;

/* Start from zero, and set the name. */
typedef struct {
    const char *name;
    double seconds;
    size_t count, tally[TEST_OUTCOME_COUNT];
    test_case *cases;
} test_suite;

/* `group` must outlive the suite. False if memory ran out. */
bool junit_add(test_suite *self, const char *group, const char *name, test_outcome outcome,
               const char *message);

/* Numbers the cases that share a name, since some services show only one of them. */
void junit_finish(test_suite *self);

/* A stage_writer for a finished suite. */
void junit_write(FILE *file, const void *content);
void junit_clear(test_suite *self);

#endif
