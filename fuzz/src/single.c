/* The single C file, from a chosen stage on. */
static int first_stage;
#define EXACT_FIRST_STAGE first_stage
#include "../../bindings/c/tests/single.h"

#define CASE(number, name, inputs, arguments) case number: return exact_##name arguments;

int single_sign(int formula, int stage, const double *x) {
  first_stage = stage;
  switch (formula) { FORMULAS(CASE) }
  return EXACT_UNSURE;
}
