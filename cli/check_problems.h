/* Checks a user's problems against a baseline, their own code's results, or both. */
#ifndef CLI_CHECK_PROBLEMS_H
#define CLI_CHECK_PROBLEMS_H

#include "cli/check_report.h"

/* Reports each row, and then prints the counts. Fails only if a whole file is unusable. */
bool check_problems(const arguments *given, check_report *report, failure *why);

#endif
