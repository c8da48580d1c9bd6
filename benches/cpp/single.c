/* The single C file, on queries that lie one after another. */
#include <stddef.h>

#include "../../bindings/c/tests/single.h"

#define LOOP(number, name, inputs, arguments) \
  static __attribute__((noinline)) void name(const double *x, size_t count, signed char *signs) { \
    for (size_t i = 0; i < count; ++i, x += inputs) signs[i] = (signed char)exact_##name arguments; \
  }
#define CASE(number, name, inputs, arguments) case number: name(x, count, signs); break;
FORMULAS(LOOP)

void single_signs(int formula, const double *x, size_t count, signed char *signs) {
  switch (formula) { FORMULAS(CASE) }
}
