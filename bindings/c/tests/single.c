/* The single file against the oracle's queries, with each stage forced and in each floating-point mode.
 * Everything here compares bits, so that the test itself holds under any flags. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "modes.h"

static int first_stage;
#define EXACT_FIRST_STAGE first_stage
#include "single.h"

#include "own.h"

#define CASES(CASE) switch (formula) { FORMULAS(CASE) OWN_FORMULAS(CASE) default: abort(); }
#define COUNT(number, name, count, arguments) case number: return count;
#define NEAR(number, name, count, arguments) case number: return exact_##name##_near arguments;
#define FILTER(number, name, count, arguments) case number: return exact_##name##_filter arguments;
#define NARROW(number, name, count, arguments) case number: return exact_##name##f arguments;
static int inputs(int formula) { CASES(COUNT) }
static exact_word near(int formula, const double *x) { CASES(NEAR) }
static int filter(int formula, const double *x) { CASES(FILTER) }
static int narrow(int formula, const float *x) { CASES(NARROW) }

#define CHECK(holds) \
  if (!(holds)) return printf("query %d of formula %d, stage %d, mode %d: not %s\n", count, formula, first_stage, mode, #holds), 1

/* The value that is promised: the nearest float's size, kept normal and finite. */
static exact_word clamped(exact_word bits) {
  bits &= ~EXACT_SIGN_BIT;
  return bits < EXACT_LEAST_NORMAL ? EXACT_LEAST_NORMAL : bits < EXACT_INFINITY ? bits : EXACT_INFINITY - 1;
}

int main(int argc, char **argv) {
  FILE *file = fopen(argv[1], "rb");
  const int most = argc > 2 ? atoi(argv[2]) : 1000000;
  int count = 0, filtered = 0, narrowed = 0;
  for (double row[23], *x = row + 3; count < most && fread(row, sizeof row, 1, file); ++count) {
    const int formula = (int)row[0], truth = (int)row[1], mode = count / 10 % MODES;
    const exact_word nearest = clamped(exact_bits(row + 2)), faults[] = {EXACT_INFINITY, ~0ull, EXACT_NAN};
    float floats[20];
    double back[20];
    set_mode(0);
    for (int i = 0; i < 20; ++i) floats[i] = (float)exact_opaque(x[i]);
    exact_widen(back, floats, 20);
    set_mode(mode);
    for (first_stage = 5; first_stage > 0; --first_stage) {
      const exact_word bits = near(formula, x);
      CHECK(exact_sign(bits) == truth);
      CHECK(!truth || (bits & ~EXACT_SIGN_BIT) - nearest + 2 <= 4);
    }
    CHECK(exact_sign(near(formula, x)) == truth);
    CHECK(!truth || nearest < (near(formula, x) & ~EXACT_SIGN_BIT) + EXACT_LEAST_NORMAL);
    CHECK(filter(formula, x) == EXACT_UNSURE || (++filtered && filter(formula, x) == truth));
    CHECK(memcmp(back, x, sizeof back) || (++narrowed && narrow(formula, floats) == truth));
    const int place = count / 10 % inputs(formula);
    const unsigned infinity = 0x7f800000;
    memcpy(x + place, faults + count % 3, 8), memcpy(floats + place, &infinity, 4);
    CHECK(exact_sign(near(formula, x)) == EXACT_NOT_FINITE && narrow(formula, floats) == EXACT_NOT_FINITE);
  }
  fclose(file);
  printf("%d queries, of which %d were filtered and %d were floats\n", count, filtered, narrowed);
  return filtered <= count / 10 || narrowed <= count / 10;
}
