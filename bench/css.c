// The baseline for quantum CSS codes: MAP erasure decoding of both sides, by peeling with inactivations.
//
//   cc -O3 -march=native -pthread css.c -o css
//   ./css FOLDER EPS TRIALS THREADS [SEED]
//
// FOLDER has hx.mtx, hz.mtx, lx.mtx and lz.mtx. A side's logical operators are extra checks that never peel. The rank that they add
// to its equations is r, the number of logical operators that the erasures hide. A guess is right with chance 2^-r. Prints JSON.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include "baseline.h"

enum { MAX_WORDS = 64, DEGREE_BITS = 10, DEGREE = (1 << DEGREE_BITS) - 1 };
typedef struct { int *start, *items; } Lists;
typedef struct { int m, k; Lists checksOf, qubitsOf, logicalsOf; } Side;
typedef struct { uint64_t seed, trials, failures, sideFailures[2], stuck; double wrongGuesses; } Share;

// One thread's memory. A check's entry holds its number of erased qubits, and above that the sum of their indices.
typedef struct {
  uint32_t *entry;
  int *erased, *queue, head, tail, *order, *solver;
  char *isErased;
  uint64_t *sums, *basis;
} Trial;

static int n;
static Side sides[2];

// Lists the erased qubits. It compares 64 uniform numbers with the threshold, one binary digit at a time.
static inline int draw(int *list, uint64_t *state) {
  int count = 0;
  for (int first = 0; first < n; first += 64) {
    uint64_t erased = 0, open = n - first >= 64 ? ~0ull : (1ull << (n - first)) - 1;
    for (int digit = 31; digit >= 0 && open; digit--) {
      const uint64_t r = splitmix(state);
      if (threshold >> digit & 1) { erased |= open & ~r; open &= r; } else open &= ~r;
    }
    for (; erased; erased &= erased - 1) list[count++] = first + __builtin_ctzll(erased);
  }
  return count;
}

static inline void settle(const Side *s, Trial *t, int j) {
  int tail = t->tail;
  t->isErased[j] = 0;
  for (int at = s->checksOf.start[j], end = s->checksOf.start[j + 1]; at < end; at++) {
    const int c = s->checksOf.items[at];
    t->queue[tail] = c;
    tail += ((t->entry[c] -= j << DEGREE_BITS | 1) & DEGREE) == 1;
  }
  t->tail = tail;
}

// Peels until the queue is empty. It lists each qubit with the check that gave it, from `done` on, and returns the new end.
static inline int peel(const Side *s, Trial *t, int done) {
  while (t->head < t->tail) {
    const int c = t->queue[t->head++];
    if ((t->entry[c] & DEGREE) != 1) continue;
    t->solver[done] = c;
    settle(s, t, t->order[done++] = t->entry[c] >> DEGREE_BITS);
  }
  return done;
}

// A qubit of a check with two erasures if there is one, or else of the check with the fewest.
static int chooseVariable(const Side *s, Trial *t, int *cursor) {
  int best = -1;
  uint32_t least = DEGREE + 1;
  for (int i = 0, c = *cursor; i < s->m && least > 2; i++, c = c + 1 == s->m ? 0 : c + 1) {
    const uint32_t degree = t->entry[c] & DEGREE;
    if (degree && degree < least) least = degree, best = c;
  }
  if (best < 0) return (char *)memchr(t->isErased, 1, n) - t->isErased; // a qubit that is in no check
  *cursor = best;
  int at = s->qubitsOf.start[best];
  while (!t->isErased[s->qubitsOf.items[at]]) at++;
  return s->qubitsOf.items[at];
}

// Takes the basis out of `row`. If anything is left it joins the basis, and the result is 1.
static inline int insert(uint64_t *row, uint64_t *basis, char *hasPivot, const int words) {
  for (int w = 0; w < words; w++)
    while (row[w]) {
      const int v = 64 * w + __builtin_ctzll(row[w]);
      if (!hasPivot[v]) return memcpy(basis + v * words, row, words * sizeof *row), hasPivot[v] = 1;
      for (int x = w; x < words; x++) row[x] ^= basis[v * words + x];
    }
  return 0;
}

static inline void addTo(uint64_t *sums, const Lists *rowsOf, int j, const uint64_t *value, const int words) {
  for (int at = rowsOf->start[j], end = rowsOf->start[j + 1]; at < end; at++)
    for (int w = 0; w < words; w++) sums[rowsOf->items[at] * words + w] ^= value[w];
}

// Writes each qubit as a sum of the variables, and adds it to its checks and logical operators. Returns r.
static inline __attribute__((always_inline)) int solve(const Side *s, Trial *t, int left, int variables, const int words) {
  char hasPivot[64 * MAX_WORDS];
  uint64_t value[MAX_WORDS], *logicals = t->sums + s->m * words;
  memset(hasPivot, 0, variables);
  memset(t->sums, 0, (s->m + s->k) * words * sizeof *t->sums);
  for (int i = 0, v = 0; i < left; i++) {
    const int j = t->order[i], c = t->solver[i];
    for (int w = 0; w < words; w++) value[w] = c < 0 ? 0 : t->sums[c * words + w];
    if (c < 0) value[v / 64] = 1ull << v % 64, v++;
    addTo(t->sums, &s->checksOf, j, value, words);
    addTo(logicals, &s->logicalsOf, j, value, words);
  }
  int open = variables, lost = 0;
  for (int c = 0; c < s->m && open; c++) open -= insert(t->sums + c * words, t->basis, hasPivot, words);
  for (int i = 0; i < s->k && lost < open; i++) lost += insert(logicals + i * words, t->basis, hasPivot, words);
  return lost;
}

// Returns r, or -1 if peeling alone recovers every qubit.
static int decode(const Side *s, Trial *t, int count) {
  memset(t->entry, 0, s->m * sizeof *t->entry);
  for (int i = 0; i < count; i++) {
    const int j = t->erased[i];
    t->isErased[j] = 1;
    for (int at = s->checksOf.start[j], end = s->checksOf.start[j + 1]; at < end; at++) t->entry[s->checksOf.items[at]] += j << DEGREE_BITS | 1;
  }
  int tail = 0, variables = 0;
  for (int c = 0; c < s->m; c++) { t->queue[tail] = c; tail += (t->entry[c] & DEGREE) == 1; }
  t->head = 0;
  t->tail = tail;
  const int left = count - peel(s, t, 0);
  if (!left) return -1;
  for (int done = 0, cursor = 0; done < left; variables++) {
    t->solver[done] = -1;
    settle(s, t, t->order[done] = chooseVariable(s, t, &cursor));
    done = peel(s, t, done + 1);
  }
  const int words = (variables + 63) / 64;
  if (words > MAX_WORDS) fputs("too many inactivations\n", stderr), exit(1);
  return words == 1 ? solve(s, t, left, variables, 1) : solve(s, t, left, variables, words);
}

static void *run(void *argument) {
  Share share = *(Share *)argument;
  const size_t rows = sides[0].m + sides[1].m + sides[0].k + 2;
  Trial t = { .entry = malloc(4 * rows), .queue = malloc(4 * rows), .erased = malloc(4 * n), .order = malloc(4 * n), .solver = malloc(4 * n),
              .isErased = calloc(n, 1), .sums = malloc(8 * rows * MAX_WORDS), .basis = malloc(8ul * 64 * MAX_WORDS * MAX_WORDS) };
  uint64_t state = splitmix(&share.seed);
  for (uint64_t i = 0; i < share.trials; i++) {
    const int count = draw(t.erased, &state);
    int lost = 0, isStuck = 0;
    for (int side = 0; side < 2; side++) {
      const int r = decode(&sides[side], &t, count);
      isStuck |= r >= 0;
      if (r > 0) lost += r, share.sideFailures[side]++;
    }
    share.stuck += isStuck;
    if (lost) share.failures++, share.wrongGuesses += lost < 63 ? 1 - 1.0 / (1ull << lost) : 1;
  }
  *(Share *)argument = share;
  return NULL;
}

static Lists listsOf(int count, int ones, const int *keys, const int *items) {
  Lists lists = { calloc(count + 2, sizeof(int)), malloc(ones * sizeof(int)) };
  for (int i = 0; i < ones; i++) lists.start[keys[i] + 1]++; // keys count from 1, so this is two places on
  for (int i = 0; i <= count; i++) lists.start[i + 1] += lists.start[i];
  for (int i = 0; i < ones; i++) lists.items[lists.start[keys[i]]++] = items[i] - 1;
  return lists;
}

// Returns the number of rows.
static int readMatrix(const char *folder, const char *stem, Lists *rowsOf, Lists *columnsOf) {
  char name[4096];
  int m, ones;
  snprintf(name, sizeof name, "%s/%s.mtx", folder, stem);
  FILE *file = fopen(name, "r");
  if (!file || fscanf(file, "%*[^\n] %d %d %d", &m, &n, &ones) != 3) fprintf(stderr, "cannot read %s\n", name), exit(2);
  int *rows = malloc(ones * sizeof(int)), *columns = malloc(ones * sizeof(int));
  for (int i = 0; i < ones; i++)
    if (fscanf(file, "%d %d", rows + i, columns + i) != 2) fprintf(stderr, "%s ends early\n", name), exit(2);
  *rowsOf = listsOf(n, ones, columns, rows);
  if (columnsOf) *columnsOf = listsOf(m, ones, rows, columns);
  return m;
}

int main(int argc, char **argv) {
  const int threads = argc >= 5 ? atoi(argv[4]) : 0;
  if (threads < 1 || threads > MAX_THREADS) return fputs("usage: css FOLDER EPS TRIALS THREADS [SEED]\n", stderr), 2;
  for (int side = 0; side < 2; side++) { // X errors are seen by the Z operators, and the other way round
    sides[side].m = readMatrix(argv[1], side ? "hx" : "hz", &sides[side].checksOf, &sides[side].qubitsOf);
    sides[side].k = readMatrix(argv[1], side ? "lx" : "lz", &sides[side].logicalsOf, NULL);
  }
  threshold = (uint32_t)(atof(argv[2]) * 4294967296.0);

  Share shares[MAX_THREADS], sum = { 0 };
  const uint64_t each = (uint64_t)atof(argv[3]) / threads, seed = argc > 5 ? atoll(argv[5]) : 1;
  for (int t = 0; t < threads; t++) shares[t] = (Share){ .seed = seed * MAX_THREADS + t, .trials = each };
  const double seconds = runShares(run, shares, sizeof *shares, threads);
  for (int t = 0; t < threads; t++) {
    sum.failures += shares[t].failures, sum.wrongGuesses += shares[t].wrongGuesses, sum.stuck += shares[t].stuck;
    for (int side = 0; side < 2; side++) sum.sideFailures[side] += shares[t].sideFailures[side];
  }
  const double trials = (double)each * threads;
  printf("{\"trials\":%.0f,\"bler\":%.6g,\"guessed\":%.6g,\"x\":%.6g,\"z\":%.6g,\"bpBler\":%.6g,\"seconds\":%.3f,\"trialsPerSecond\":%.4g}\n", trials,
         sum.failures / trials, sum.wrongGuesses / trials, sum.sideFailures[0] / trials, sum.sideFailures[1] / trials, sum.stuck / trials, seconds, trials / seconds);
}
