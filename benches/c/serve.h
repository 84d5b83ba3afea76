/* The peer's end of the exchange that src/peer.rs describes, for C and C++. */
#include <stdio.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return time.tv_sec * 1e9 + time.tv_nsec;
}

/* Answers requests until the input ends. `work` does the named variant's work `calls` times. */
static void serve(void (*work)(const char *variant, int calls)) {
    char variant[100];
    int calls, samples;
    fflush(stdout);
    while (scanf("%d %d %99[^\n]", &calls, &samples, variant) == 3) {
        for (int sample = 0; sample < samples; sample++) {
            double start = now();
            work(variant, calls);
            printf("%.0f ", now() - start);
        }
        printf("\n");
        fflush(stdout);
    }
}
