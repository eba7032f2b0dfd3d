#include "cli/advice.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "io/array.h"

/* Rounded up to one digit, as 2e-15. */
static double round_up(double x) {
    const double unit = pow(10, floor(log10(x)));
    return unit > 0 && isfinite(x) ? ceil(x / unit) * unit : x;
}

const char *advice_for(const oq_result *result, char text[ADVICE_SIZE]) {
    const double size = hypot(result->value.re, result->value.im);
    char within[40], rtol[40] = "raise --rtol";
    snprintf(within, sizeof within, "within %.0e", round_up(result->estimate));
    if (result->estimate < size / 4)
        snprintf(rtol, sizeof rtol, "raise --rtol to %.0e",
                 round_up(1.5 * result->estimate / size));
    const char *const words[][2] = {{"within the estimate", within},
                                    {"raise rtol", rtol},
                                    {"peak_rtol", "--peak-rtol"},
                                    {"rtol", "--rtol"},
                                    {"atol", "--atol"},
                                    {"max_evaluations", "--max-evaluations"}};
    size_t length = 0;
    for (const char *rest = result->message; *rest && length + sizeof rtol < ADVICE_SIZE;) {
        size_t k = 0;
        while (k < COUNT(words) && strncmp(rest, words[k][0], strlen(words[k][0])) != 0)
            k++;
        if (k == COUNT(words)) {
            text[length++] = *rest++;
        } else {
            length += (size_t)snprintf(text + length, sizeof rtol, "%s", words[k][1]);
            rest += strlen(words[k][0]);
        }
    }
    text[length] = '\0';
    return text;
}
