#include "experiments/bench/bench.h"

#include <math.h>
#include <string.h>

#include "cli/commands.h"
#include "experiments/compare/machine.h"
#include "experiments/compare/ranking.h"
#include "io/csv_write.h"

enum { BENCH_DIGITS = 25 };

static const char *judge(const benchmark *entry, const bench_result *result) {
    if (isnan(entry->target) && (isnan(result->best_speedup) || !entry->subject))
        return speedup_of(result) < 1 ? "slower" : "faster";
    if (isnan(entry->target))
        return result->best_speedup < 1 ? "GSL wins" : "ours wins";
    return speedup_of(result) >= entry->target ? "met" : "missed";
}

static const char *judge_best(const benchmark *entry, const bench_result *result) {
    return entry->best_target == 0                      ? ""
           : result->best_speedup >= entry->best_target ? "met"
                                                        : "missed";
}

static void print_csv(const benchmark *entry, const bench_result *result) {
    const double numbers[] = {result->ours.seconds,
                              result->baseline.seconds,
                              speedup_of(result),
                              entry->target,
                              result->w,
                              result->ours.spread,
                              result->baseline.spread,
                              result->ours_error,
                              result->baseline_error};
    csv_put_text(output, entry->name, ',');
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++)
        csv_put_number(output, numbers[k], ',');
    const bool has_best = result->best_baseline[0];
    csv_put_text(output, judge(entry, result), ',');
    csv_put_text(output, result->best_baseline, ',');
    csv_put_number(output, result->best_speedup, ',');
    csv_put_number(output, result->best_seconds, ',');
    csv_put_number(output, result->best_w, ',');
    csv_put_text(output, entry->baseline ? oq_status_name(result->baseline_status) : "", ',');
    csv_put_text(output, has_best ? oq_status_name(result->best_status) : "", ',');
    csv_put_number(output, entry->best_target > 0 ? entry->best_target : NAN, ',');
    csv_put_text(output, judge_best(entry, result), '\n');
}

static void print_text(const benchmark *entry, const bench_result *result) {
    char ours[16], baseline[16], w[16] = "many", target[16] = "-";
    if (!isnan(result->w))
        snprintf(w, sizeof w, "%g", result->w);
    if (!isnan(entry->target))
        snprintf(target, sizeof target, "%g", entry->target);
    fprintf(output, "%-24s %6s %9s %5.1f%% %9s %5.1f%% %8.2f %7s  %-9s", entry->name, w,
            format_seconds(result->ours.seconds, ours), 100 * result->ours.spread,
            format_seconds(result->baseline.seconds, baseline), 100 * result->baseline.spread,
            speedup_of(result), target, judge(entry, result));
    snprintf(target, sizeof target, entry->best_target > 0 ? "%g" : "-", entry->best_target);
    if (result->best_baseline[0] && isnan(result->best_speedup))
        fprintf(output, " %s", result->best_baseline);
    else if (result->best_baseline[0])
        fprintf(output, " %12.2f %7s  %-7s %s", result->best_speedup, target,
                judge_best(entry, result), result->best_baseline);
    if (result->baseline_status != OQ_OK)
        fprintf(output, "; the baseline says %s", oq_status_name(result->baseline_status));
    if (result->best_status != OQ_OK)
        fprintf(output, "; the best says %s", oq_status_name(result->best_status));
    fputc('\n', output);
}

static bool is_named(const arguments *given, const char *name) {
    for (size_t k = 0; k < given->name_count; k++)
        if (strcmp(given->names[k], name) == 0)
            return true;
    return given->name_count == 0;
}

static bool check_names(const arguments *given, failure *why) {
    for (size_t j = 0; j < given->name_count; j++) {
        size_t k = 0;
        while (benchmark_at(k) && strcmp(benchmark_at(k)->name, given->names[j]) != 0)
            k++;
        if (!benchmark_at(k))
            return FAIL(why, "there is no benchmark '%.60s'", given->names[j]);
    }
    return true;
}

static exit_code run(const arguments *given) {
    failure why;
    if (!check_names(given, &why))
        return refuse(&why);
    fprintf(given->csv ? stderr : output, "%s\n", machine_sentence());
    if (given->csv)
        fprintf(
            output,
            "benchmark,ours_seconds,baseline_seconds,speedup,target,w,ours_spread,baseline_spread,"
            "ours_error,baseline_error,verdict,best_baseline,best_speedup,best_seconds,best_w,"
            "baseline_status,best_status,best_target,best_verdict\n");
    else
        fprintf(output, "%-24s %6s %9s %6s %9s %6s %8s %7s  %-9s %12s %7s  %-7s %s\n", "benchmark",
                "w", "ours", "spread", "baseline", "spread", "speedup", "target", "verdict",
                "best_speedup", "target", "verdict", "best_baseline");
    void (*print)(const benchmark *, const bench_result *) = given->csv ? print_csv : print_text;
    bench_session session = {{.digits = BENCH_DIGITS}, given->name_count > 0 ? print : NULL};
    exit_code code = EXIT_OK;
    for (size_t k = 0; benchmark_at(k); k++) {
        const benchmark *entry = benchmark_at(k);
        bench_result result;
        if (!is_named(given, entry->name))
            continue;
        if (!benchmark_available(entry)) {
            fprintf(stderr, "oscquad: %s is skipped: this build has no %s\n", entry->name,
                    entry->baseline);
        } else if (entry->run(entry, &session, &result, &why)) {
            print(entry, &result);
        } else {
            fprintf(stderr, "oscquad: %s\n", why.message);
            code = EXIT_MISSED;
        }
        fflush(output);
    }
    instance_cache_clear(&session.truths);
    return code;
}

const command bench_command = {
    "bench",
    "measure speed against GSL, Boost and other baselines",
    "usage: oscquad bench [BENCHMARK ...] [--format csv]\n\n"
    "Checks each result against its truth, and then times it beside a baseline. Times are "
    "medians,\n"
    "and the spread is the interquartile range over the median. It exits 1 if a result is wrong;\n"
    "a missed speed target is shown, but does not change the exit status. best_speedup is against\n"
    "the fastest use of GSL, of those tried, that is as accurate.\n\n"
    "everyday and held-back are means over fifty integrals each, and their best_speedup is the "
    "least\n"
    "speedup. Name one to see each integral, family and w.\n",
    TAKES_FORMAT | TAKES_NAMES,
    run,
};
