#include "cli/commands.h"
#include "experiments/compare/contenders.h"
#include "io/csv_write.h"

static exit_code run(const arguments *given) {
    if (given->csv)
        puts("name,summary,n_means,min_n,default_n,max_n");
    for (size_t k = 0; contender_at(k); k++) {
        const oq_method *method = contender_at(k);
        if (given->csv) {
            csv_put_text(stdout, method->name, ',');
            csv_put_text(stdout, method->summary, ',');
            csv_put_text(stdout, method->n_means ? method->n_means : "", ',');
            printf("%zu,%zu,%zu\n", method->min_n, method->default_n, method->max_n);
            continue;
        }
        printf("%-18s %s\n", method->name, method->summary);
        if (method->n_means)
            printf("%-18s   --n: %s; %zu to %zu, default %zu\n", "", method->n_means, method->min_n,
                   method->max_n, method->default_n);
    }
    return EXIT_OK;
}

const command methods_command = {
    "methods",
    "list the methods",
    "usage: oscquad methods [--plugin FILE.so] [--format csv]\n\n"
    "Lists the methods, the default first. Without --n, each of ours takes --rtol and --atol.\n",
    TAKES_FORMAT | TAKES_PLUGIN,
    run,
};
