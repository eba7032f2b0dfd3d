#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "cli/commands.h"
#include "experiments/compare/contenders.h"
#include "experiments/compare/machine.h"
#include "experiments/peers/gsl.h"

static const command *const commands[] = {
    &integrate_command, &reference_command, &compare_command, &methods_command,
    &reproduce_command, &check_command,     &bench_command,   NULL};

static const char problem_help[] =
    "\nPROBLEM is an integrand as you would write it, and its limits:\n"
    "  EXPR              or --integrand EXPR; its oscillation and singularities are found\n"
    "  --from A --to B   the limits; each may be inf or -inf\n"
    "  --principal-value take Cauchy's principal value at each simple pole\n"
    "  --w W             the value of w; a list 10,100,1e3; a log-spaced range 1e2:1e6:COUNT; or\n"
    "                    a range in equal steps, 0:100:COUNT:linear\n"
    "  --let NAME=EXPR   a name for a formula, which later ones may use; may be repeated\n"
    "  --vary NAME=LIST  repeats the problem for each value of a name; a LIST is as for --w\n"
    "  --variable NAME   the variable of integration, which may be w (default x)\n"
    "  --name TEXT       its name in the output\n"
    "or, in place of EXPR, the parts of f(x) s(x) exp(i w g(x)):\n"
    "  --f EXPR          the amplitude; may be complex\n"
    "  --g EXPR          the phase; real (default x)\n"
    "  --log C           a factor log|x - C| of s; may be repeated\n"
    "  --power C:ALPHA   a factor |x - C|^ALPHA of s, ALPHA > -1; may be repeated\n"
    "or --problems FILE, a CSV file with the columns name,integrand,w,from,to or\n"
    "name,f,g,w,from,to,log,power; and perhaps principal_value, yes or empty, and truth, the\n"
    "integral's value. Another column gives its value to a name that a formula would otherwise "
    "lack.\n"
    "  --encoding NAME   of a file that is not UTF-8, such as CP1252, GBK or UTF-16\n"
    "Formulas use x, i, pi, e, + - * / ^ < >, and exp, log, sqrt, sin, abs, besselj, erf and the "
    "like.\n";

static void print_overview(FILE *file) {
    fputs(
        "oscquad computes, and compares methods for, oscillatory integrals with singularities.\n\n"
        "usage: oscquad COMMAND [FLAGS]     (oscquad COMMAND --help says more)\n\n",
        file);
    for (size_t k = 0; commands[k]; k++)
        fprintf(file, "  %-10s %s\n", commands[k]->name, commands[k]->summary);
    fputs(problem_help, file);
    fputs(
        "\nExamples:\n"
        "  oscquad integrate 'exp(x)*log(x)*cos(w*x)' --w 1e7 --from 0 --to 1\n"
        "  oscquad reference --f 'exp(x)' --w 1e4 --from 0 --to 1 --log 0\n"
        "  oscquad compare --f 'exp(x)' --g 'x+x^3' --w 1e4 --from 0 --to 1 --log 0 --out mine\n"
        "\nExit status: 0 success; 1 a check failed or a tolerance was not met; 2 bad input, or a\n"
        "method that cannot do the problem.\n",
        file);
}

exit_code refuse(const failure *why) {
    fprintf(stderr, "oscquad: %s\n", why->message);
    return EXIT_BAD_INPUT;
}

static bool load_plugins(const text_list *paths, failure *why) {
    bool ok = true;
    for (size_t k = 0; ok && k < paths->count; k++)
        ok = contenders_load(paths->items[k], why);
    return ok;
}

static exit_code run_command(const command *chosen, int argc, char **argv) {
    arguments given;
    failure why;
    exit_code code = EXIT_OK;
    if (!arguments_parse(&given, argc, argv, chosen->groups, &why))
        code = refuse(&why);
    else if (given.help)
        fprintf(output, "%s%s", chosen->help, chosen->groups & TAKES_PROBLEM ? problem_help : "");
    else
        code = load_plugins(&given.plugins, &why) ? chosen->run(&given) : refuse(&why);
    arguments_clear(&given);
    return code;
}

static exit_code dispatch(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr);
        return EXIT_BAD_INPUT;
    }
    const char *word = argv[1];
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_overview(output);
        return EXIT_OK;
    }
    if (strcmp(word, "--version") == 0) {
        fprintf(output, "oscquad %s\n", oq_version());
        return EXIT_OK;
    }
    if (strcmp(word, "--build") == 0) {
        fprintf(output, "%s\n", machine_sentence());
        return EXIT_OK;
    }
    for (size_t k = 0; commands[k]; k++)
        if (strcmp(word, commands[k]->name) == 0)
            return run_command(commands[k], argc - 1, argv + 1);
    fprintf(stderr, "oscquad: there is no command '%s': `oscquad --help` lists them\n", word);
    return EXIT_BAD_INPUT;
}

int main(int argc, char **argv) {
    output_open(argc, argv);
    machine_use_one_blas_thread();
    gsl_peers_init();
    const exit_code code = dispatch(argc, argv);
    if (fflush(output) == 0 && !ferror(output))
        return (int)code;
    fprintf(stderr, "oscquad: cannot write to standard output: %s\n", strerror(errno));
    return EXIT_BAD_INPUT;
}
