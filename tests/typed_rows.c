/* typed_rows INTEGRAND FROM TO W_LIST PRINCIPAL_VALUE [DIGITS]: a C program's results, or its first
 * truth, through the shared library alone. An empty argument is not given. */
#include <oscquad/typed.h>
#include <stdio.h>
#include <stdlib.h>

int main(int argc, char **argv) {
    if (argc < 6)
        return 2;
    const oq_text text = {argv[1], argv[2], argv[3], .w_list = *argv[4] ? argv[4] : NULL,
                          .principal_value = *argv[5] != '\0'};
    oq_integral *made;
    char message[OQ_MESSAGE_SIZE];
    if (oq_integral_create(&text, &made, message) != OQ_OK) {
        fprintf(stderr, "%s\n", message);
        return 2;
    }
    oq_result *results = argc > 6 ? NULL : calloc(oq_integral_rows(made), sizeof *results);
    if (results) {
        oq_integral_evaluate(made, NULL, results);
        puts("re,im,estimate,evaluations,status");
        for (const oq_result *row = results; row < results + oq_integral_rows(made); row++)
            printf("%.17g,%.17g,%.17g,%zu,%s\n", row->value.re, row->value.im, row->estimate,
                   row->evaluations, oq_status_name(row->status));
    } else if (argc > 6) {
        oq_truth found;
        oq_integral_truth(made, 0, strtoul(argv[6], NULL, 10), (oq_stop){0}, &found);
        printf("re,im,digits\n%s,%s,%zu\n", found.re, found.im, found.digits);
    }
    free(results);
    oq_integral_destroy(made);
    return 0;
}
