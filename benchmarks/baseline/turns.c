// Runs baseline.c as it is, and then times `tuned` on request, so that another program can take turns with it.
// Each line of input is the length of a sample in seconds. The answer is the mean time of a solve in microseconds.
//
// Build it and run it as baseline.c says.
#define main run_baseline
#include "baseline.c"
#undef main

static double sample(double (*volatile run)(double *), double seconds) {
    double p[n + 1], start = now();
    int runs = 0;
    do {
        memset(p, 0, sizeof p);
        p[n] = 1;
        run(p);
        runs++;
    } while (now() - start < seconds);
    return 1e6 * (now() - start) / runs;
}

int main(int argc, char **argv) {
    setvbuf(stdout, NULL, _IOLBF, 0);
    run_baseline(argc, argv);
    if (!tiles) return 1;
    for (double seconds; scanf("%lf", &seconds) == 1;) printf("%.4f\n", sample(tuned, seconds));
}
