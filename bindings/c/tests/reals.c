/* A program written for predicates.c, with its own REAL, in each floating-point mode. */
#include <assert.h>
#include <math.h>

#include "modes.h"

REAL exactinit(void), orient2d(REAL *, REAL *, REAL *), orient3dexact(REAL *, REAL *, REAL *, REAL *);
REAL incirclefast(REAL *, REAL *, REAL *, REAL *), insphere(REAL *, REAL *, REAL *, REAL *, REAL *);
REAL orient4d(REAL *, REAL *, REAL *, REAL *, REAL *, REAL, REAL, REAL, REAL, REAL);

int main(void) {
  const int is_float = sizeof(REAL) == sizeof(float);
  const REAL sizes[] = {3, (REAL)(is_float ? 1e-42 : 1e-320), (REAL)(is_float ? 1e38 : 1e300)};
  assert(exactinit() == (is_float ? 0x1p-24 : 0x1p-53));
  for (int i = 0; i < 3 * MODES; ++i) {
    REAL s = sizes[i % 3], o[] = {0, 0, 0}, x[] = {s, 0, 0}, y[] = {0, s, 0}, down[] = {0, 0, -s};
    REAL corner[] = {s, s, -s}, beyond[] = {-s, 0, 0}, bad[] = {INFINITY, 0, 0};
    set_mode(i / 3);
    assert(orient2d(o, x, y) > 0 && orient3dexact(x, o, y, down) < 0 && isnan(orient2d(o, x, bad)));
    assert(incirclefast(o, x, y, corner) == 0 && incirclefast(o, x, y, beyond) < 0);
    assert(insphere(o, x, y, down, corner) == 0 && insphere(o, x, y, down, beyond) < 0);
    assert(orient4d(o, x, y, down, corner, 0, 1, 2, 4, 7) == 0 && orient4d(o, x, y, down, corner, 0, 1, 2, 4, 6) > 0);
    assert(i % 3 || (orient2d(o, y, x) == -9 && insphere(o, x, y, down, beyond) == -486));
  }
  return 0;
}
