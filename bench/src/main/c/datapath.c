// The baseline for the datapath: 256 outputs of one channel, 16 taps of 12 bits. Prints nanoseconds per frame.
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { SAMPLES = 256, TAPS = 16, WEIGHT_BITS = 12, FRAMES = 5000000 };

static int32_t history[SAMPLES + TAPS], weights[TAPS];
static int64_t results[SAMPLES];

__attribute__((noipa)) static void interpolate(const int32_t *restrict x, const int32_t *restrict w, int64_t *restrict y) {
  for (int s = 0; s < SAMPLES; s++) {
    int64_t sum = 1 << (WEIGHT_BITS - 1);
    for (int k = 0; k < TAPS; k++) sum += (int64_t)w[k] * x[s + k];
    y[s] = sum >> WEIGHT_BITS;
  }
}

int main(void) {
  for (int i = 0; i < SAMPLES + TAPS; i++) history[i] = rand() - RAND_MAX / 2;
  for (int k = 0; k < TAPS; k++) weights[k] = rand() % 4096 - 2048;
  struct timespec start, end;
  clock_gettime(CLOCK_MONOTONIC, &start);
  for (int frame = 0; frame < FRAMES; frame++) interpolate(history, weights, results);
  clock_gettime(CLOCK_MONOTONIC, &end);
  printf("%.1f\n", ((double)(end.tv_sec - start.tv_sec) * 1e9 + (double)(end.tv_nsec - start.tv_nsec)) / FRAMES);
  return 0;
}
