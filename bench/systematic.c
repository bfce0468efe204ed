// The baseline: Gaussian elimination on H in systematic form [I | P]. An erased column of I only strikes out
// its row, so just the erased columns of P are eliminated, on the rows that are left.
//
//   cc -O3 -march=native -pthread -DN=128 -DROWS=64 systematic.c -o systematic
//   ./systematic H.txt EPS TRIALS THREADS [SEED]
//
// H.txt holds ROWS lines of N characters 0 or 1, and must have full rank. Prints one line of JSON.
#include <stdio.h>
#include <stdlib.h>
#ifdef __BMI2__
#include <immintrin.h>
#endif
#include "baseline.h"

enum { WORDS = (ROWS + 63) / 64, K = N - ROWS };
typedef struct { uint64_t w[WORDS]; } Column;
typedef struct { uint64_t seed, trials, failures; } Share;

static Column columns[N];

// Row operations turn ROWS columns into I. The K others are moved to the front. Returns whether the rank is full.
static int makeSystematic(void) {
  static char isUsed[ROWS];
  int kept = 0;
  for (int j = 0; j < N; j++) {
    Column pivot = columns[j];
    int row = 0;
    while (row < ROWS && (isUsed[row] || !(pivot.w[row / 64] >> row % 64 & 1))) row++;
    if (row == ROWS) { columns[kept++] = pivot; continue; }
    isUsed[row] = 1;
    pivot.w[row / 64] ^= 1ull << row % 64;
    for (int other = 0; other < N; other++)
      if (columns[other].w[row / 64] >> row % 64 & 1)
        for (int w = 0; w < WORDS; w++) columns[other].w[w] ^= pivot.w[w];
  }
  return kept == K;
}

static inline int fails(uint64_t *state) {
  uint64_t m[WORDS + 1][K + 8], left[WORDS]; // word w of column a is m[w][a]
  int erased[K + 64], count = 0, rows = 0, words = WORDS;
  for (int w = 0; w < WORDS; w++) left[w] = ~erasures(state) & (ROWS >= 64 * (w + 1) ? ~0ull : (1ull << ROWS % 64) - 1);
  for (int first = 0; first < K; first += 64)
    for (uint64_t e = erasures(state); e; e &= e - 1) count += (erased[count] = first + __builtin_ctzll(e)) < K;
  for (int w = 0; w < WORDS; w++) {
#ifdef __BMI2__
    if (WORDS > 2) { // close the gaps of the rows that are struck out
      for (int a = 0; a < count; a++) {
        const uint64_t bits = _pext_u64(columns[erased[a]].w[w], left[w]);
        m[rows / 64][a] = (w ? m[rows / 64][a] : 0) | bits << rows % 64;
        m[rows / 64 + 1][a] = bits >> 1 >> (63 - rows % 64);
      }
      rows += __builtin_popcountll(left[w]);
      words = (rows + 63) / 64;
      continue;
    }
#endif
    for (int a = 0; a < count; a++) m[w][a] = columns[erased[a]].w[w] & left[w];
    rows += __builtin_popcountll(left[w]);
  }
  if (count > rows) return 1;
  for (int a = 0; a < count; a++) {
    int word = 0;
    while (word < words && !m[word][a]) word++;
    if (word == words) return 1;
    const uint64_t bit = m[word][a] & -m[word][a];
    for (int w = words - 1; w >= word; w--) { // the pivot's own word goes last
      const uint64_t pivot = m[w][a];
      for (int b = a + 1; b < count; b++) m[w][b] ^= m[word][b] & bit ? pivot : 0;
    }
  }
  return 0;
}

static void *run(void *argument) {
  Share *share = argument;
  uint64_t state = splitmix(&share->seed), failures = 0;
  for (uint64_t t = 0; t < share->trials; t++) failures += fails(&state);
  share->failures = failures;
  return NULL;
}

int main(int argc, char **argv) {
  FILE *file = argc >= 5 ? fopen(argv[1], "r") : NULL;
  int threads = argc >= 5 ? atoi(argv[4]) : 0;
  if (!file || threads < 1 || threads > MAX_THREADS) return fputs("usage: systematic H.txt EPS TRIALS THREADS [SEED]\n", stderr), 2;
  int read = 0;
  for (int c; (c = fgetc(file)) != EOF;)
    if (c == '0' || c == '1') {
      if (read < N * ROWS && c == '1') columns[read % N].w[read / N / 64] |= 1ull << read / N % 64;
      read++;
    }
  if (read != N * ROWS) return fprintf(stderr, "%s is not %d by %d\n", argv[1], ROWS, N), 2;
  if (!makeSystematic()) return fprintf(stderr, "%s has dependent rows\n", argv[1]), 2;
  threshold = (uint32_t)(atof(argv[2]) * 4294967296.0);

  Share shares[MAX_THREADS];
  uint64_t each = (uint64_t)atof(argv[3]) / threads, seed = argc > 5 ? atoll(argv[5]) : 1, failures = 0;
  for (int t = 0; t < threads; t++) shares[t] = (Share){ seed * MAX_THREADS + t, each, 0 };
  const double seconds = runShares(run, shares, sizeof *shares, threads);
  for (int t = 0; t < threads; t++) failures += shares[t].failures;
  double trials = (double)each * threads;
  printf("{\"trials\":%.0f,\"errors\":%llu,\"bler\":%.6g,\"seconds\":%.3f,\"trialsPerSecond\":%.4g}\n", trials,
         (unsigned long long)failures, failures / trials, seconds, trials / seconds);
}
