// A program that declares the functions as TetGen does, or with EP_NAMESPACE as gmsh does.
#include "modes.h"
#include <cassert>
#include <cmath>
#include <limits>

#ifdef EP_NAMESPACE
namespace EP_NAMESPACE {
#endif
void exactinit(int, int, int, REAL, REAL, REAL);
REAL exactinit();
REAL exactinit(REAL, REAL, REAL);
REAL exactinit(int, REAL, REAL, REAL);
REAL orient2d(const REAL *, const REAL *, const REAL *);
REAL orient3d(REAL *, REAL *, REAL *, REAL *);
REAL incircle(REAL *, REAL *, REAL *, REAL *);
REAL insphere(REAL *, REAL *, REAL *, REAL *, REAL *);
REAL orient4d(REAL *, REAL *, REAL *, REAL *, REAL *, REAL, REAL, REAL, REAL, REAL);
REAL orient4dexact(REAL *, REAL *, REAL *, REAL *, REAL *, REAL, REAL, REAL, REAL, REAL);
#ifdef EP_NAMESPACE
}
using namespace EP_NAMESPACE;
#endif

int main() {
  typedef std::numeric_limits<REAL> Limits;
  exactinit(0, 0, 0, 1, 1, 1);
  assert(exactinit() == Limits::epsilon() / 2);
  assert(exactinit(REAL(1), REAL(1), REAL(1)) == exactinit() && exactinit(0, REAL(1), REAL(1), REAL(1)) == exactinit());
  static volatile REAL sizes[] = {2, REAL(1e-9), 4 * Limits::denorm_min(), Limits::max() / 2};
  for (int run = 0; run < 4 * MODES; ++run) {
    const int i = run % 4;
    set_mode(0);
    REAL s = sizes[i], o[] = {0, 0, 0}, x[] = {s, 0, 0}, y[] = {0, s, 0}, down[] = {0, 0, -s};
    REAL corner[] = {s, s, -s}, middle[] = {s / 2, s / 2, -s / 2};
    __asm__ volatile("" : : "r"(middle) : "memory");
    set_mode(run / 4);
    assert(orient4d(o, x, y, down, o, 0, 0, 0, 0, s) < 0);
    assert(orient2d(o, x, y) > 0 && orient3d(x, o, y, down) < 0 && incircle(o, x, y, corner) == 0);
    assert(insphere(o, x, y, down, corner) == 0 && insphere(o, x, y, down, middle) > 0);
    assert(orient4d(o, x, y, down, middle, 0, 4, 4, 4, 3) > 0 && orient4dexact(o, x, y, down, middle, 0, 4, 4, 4, 6) == 0);
    assert(i > 0 || (orient4d(o, x, y, down, middle, 0, 4, 4, 4, 3) == 24 && insphere(o, x, y, down, middle) == 24));
    assert(std::isnan(orient2d(o, x, 0)));
  }
}
