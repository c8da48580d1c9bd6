/* A program written for predicates.c: it declares the functions itself, as such programs do. */
#include <assert.h>
#include <errno.h>
#include <math.h>

#define DECLARE(name, ...) \
  double name(__VA_ARGS__), name##fast(__VA_ARGS__), name##exact(__VA_ARGS__), name##slow(__VA_ARGS__)
#define ALL(name, test, ...) \
  assert(name(__VA_ARGS__) test && name##fast(__VA_ARGS__) test && name##exact(__VA_ARGS__) test && \
         name##slow(__VA_ARGS__) test)

double exactinit(void);
DECLARE(orient2d, double *, double *, double *);
DECLARE(orient3d, double *, double *, double *, double *);
DECLARE(incircle, double *, double *, double *, double *);
DECLARE(insphere, double *, double *, double *, double *, double *);

int main(void) {
  double sizes[] = {1, 1e-300, 1e300};
  volatile double negative = -1;
  assert(exactinit() == 0x1p-53);
  /* The C library's own, which ours must not replace. */
  assert(isnan(sqrt(negative)) && errno == EDOM);
  for (int i = 0; i < 3; ++i) {
    double s = sizes[i], o[] = {0, 0, 0}, x[] = {s, 0, 0}, y[] = {0, s, 0}, down[] = {0, 0, -s};
    double corner[] = {s, s, -s}, middle[] = {s / 2, s / 2, -s / 2}, bad[] = {INFINITY, 0, 0};
    ALL(orient2d, > 0, o, x, y);
    ALL(orient3d, < 0, x, o, y, down);
    ALL(incircle, == 0, o, x, y, corner);
    ALL(incircle, > 0, o, x, y, middle);
    ALL(insphere, == 0, o, x, y, down, corner);
    ALL(insphere, > 0, o, x, y, down, middle);
    assert(isnan(orient2d(o, x, bad)) && isnan(orient2d(o, x, 0)));
  }
  return 0;
}
