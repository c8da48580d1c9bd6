/* Calls a formula of the single file by its number in verify/agreement/src/single.rs. */
#include "../single/exact_predicates_single.h"

#define FORMULAS(CASE) \
  CASE(0, orient2d, 6, (x, x + 2, x + 4)) \
  CASE(1, orient3d, 12, (x, x + 3, x + 6, x + 9)) \
  CASE(2, incircle, 8, (x, x + 2, x + 4, x + 6)) \
  CASE(3, insphere, 15, (x, x + 3, x + 6, x + 9, x + 12)) \
  CASE(4, power_test2d, 12, (x, x[2], x + 3, x[5], x + 6, x[8], x + 9, x[11])) \
  CASE(5, power_test3d, 20, (x, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19])) \
  CASE(6, orient4d, 20, (x, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19]))
#define OWN_FORMULAS(CASE) \
  CASE(7, octic, 6, (x, x + 2, x + 4)) CASE(8, mixed, 6, (x, x + 2, x + 4)) CASE(9, twelfth, 2, (x[0], x[1]))
