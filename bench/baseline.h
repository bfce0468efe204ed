// What the baselines share: their random numbers, and the threads that run their trials.
#include <pthread.h>
#include <stdint.h>
#include <time.h>

enum { MAX_THREADS = 256 };

// The erasure probability, times 2^32.
static uint32_t threshold;

static inline uint64_t splitmix(uint64_t *state) {
  uint64_t z = *state += 0x9e3779b97f4a7c15ull;
  z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9ull;
  z = (z ^ z >> 27) * 0x94d049bb133111ebull;
  return z ^ z >> 31;
}

// 64 erasure flags at once: compares 64 uniform numbers with the threshold, one binary digit at a time.
static inline uint64_t erasures(uint64_t *state) {
  uint64_t erased = 0, open = ~0ull;
  for (int digit = 31; digit >= 0 && open; digit--) {
    uint64_t r = splitmix(state);
    if (threshold >> digit & 1) { erased |= open & ~r; open &= r; } else open &= ~r;
  }
  return erased;
}

static double now(void) {
  struct timespec t;
  clock_gettime(CLOCK_MONOTONIC, &t);
  return t.tv_sec + 1e-9 * t.tv_nsec;
}

// Calls `run` on each of the shares, which have `size` bytes, in a thread of its own. Returns the seconds that all took.
static double runShares(void *(*run)(void *), void *shares, size_t size, int threads) {
  pthread_t ids[MAX_THREADS];
  const double start = now();
  for (int t = 0; t < threads; t++) pthread_create(&ids[t], NULL, run, (char *)shares + t * size);
  for (int t = 0; t < threads; t++) pthread_join(ids[t], NULL);
  return now() - start;
}
