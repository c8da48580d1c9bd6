// Takes the place of a program's own predicates.cxx or robustPredicates.cpp: compile this instead, and
// link with exact_predicates. It gives the functions of predicates.c with C++ linkage, for double
// and for float, in the namespace EP_NAMESPACE if that is defined.

#include <cmath>
#include <cstring>
#include <limits>
#include <stdint.h>

// In a namespace, so that the same names are free for the C++ functions.
namespace exact_predicates_c {
extern "C" {
double orient2d(const double *, const double *, const double *);
double orient3d(const double *, const double *, const double *, const double *);
double incircle(const double *, const double *, const double *, const double *);
double insphere(const double *, const double *, const double *, const double *, const double *);
double orient4d(const double *, const double *, const double *, const double *, const double *, double, double,
                double, double, double);
}

inline double widened(double x) { return x; }

// A cast would make a subnormal zero, if the caller's mode reads it so.
inline double widened(float x) {
  uint32_t bits;
  std::memcpy(&bits, &x, sizeof bits);
  if (bits & 0x7f800000) return x;
  const int32_t units = static_cast<int32_t>(bits & 0x7fffff);
  return std::ldexp(static_cast<double>(bits >> 31 ? -units : units), -149);
}

// A point in doubles. The copy of one in floats lives until the call is over.
template <int D> struct Point {
  explicit Point(const double *given) : doubles(given) {}
  explicit Point(const float *given) : doubles(given ? copy : 0) {
    for (int i = 0; given && i < D; ++i) copy[i] = widened(given[i]);
  }
  const double *doubles;
  double copy[D];
};

inline double narrowed(double value, double) { return value; }

// A value that is too small for a normal float must keep its sign, even if subnormals are flushed.
inline float narrowed(double value, float) {
  const double size = std::fabs(value), least = std::numeric_limits<float>::min();
  return static_cast<float>(size > 0 && size < least ? (value < 0 ? -least : least) : value);
}
} // namespace exact_predicates_c

#define EP_AT(point, dimension) exact_predicates_c::Point<dimension>(point).doubles
#define EP_RETURN(R, call) return exact_predicates_c::narrowed(exact_predicates_c::call, R())

// R is the type of a number, and P that of a point.
#define EP_PREDICATES(R, P, suffix) \
  R orient2d##suffix(P a, P b, P c) { EP_RETURN(R, orient2d(EP_AT(a, 2), EP_AT(b, 2), EP_AT(c, 2))); } \
  R orient3d##suffix(P a, P b, P c, P d) { \
    EP_RETURN(R, orient3d(EP_AT(a, 3), EP_AT(b, 3), EP_AT(c, 3), EP_AT(d, 3))); \
  } \
  R incircle##suffix(P a, P b, P c, P d) { \
    EP_RETURN(R, incircle(EP_AT(a, 2), EP_AT(b, 2), EP_AT(c, 2), EP_AT(d, 2))); \
  } \
  R insphere##suffix(P a, P b, P c, P d, P e) { \
    EP_RETURN(R, insphere(EP_AT(a, 3), EP_AT(b, 3), EP_AT(c, 3), EP_AT(d, 3), EP_AT(e, 3))); \
  } \
  R orient4d##suffix(P a, P b, P c, P d, P e, R ah, R bh, R ch, R dh, R eh) { \
    using exact_predicates_c::widened; \
    EP_RETURN(R, orient4d(EP_AT(a, 3), EP_AT(b, 3), EP_AT(c, 3), EP_AT(d, 3), EP_AT(e, 3), \
                          widened(ah), widened(bh), widened(ch), widened(dh), widened(eh))); \
  }

#define EP_EVERY_SUFFIX(R, P) \
  EP_PREDICATES(R, P, ) EP_PREDICATES(R, P, fast) EP_PREDICATES(R, P, exact) EP_PREDICATES(R, P, slow)

// There is no state to set up. The first form is TetGen's. The others are gmsh's, and give the unit roundoff.
#define EP_EVERYTHING(R) \
  EP_EVERY_SUFFIX(R, R *) \
  EP_EVERY_SUFFIX(R, const R *) \
  void exactinit(int, int, int, R, R, R) {} \
  R exactinit(int, R, R, R) { return std::numeric_limits<R>::epsilon() / 2; } \
  R exactinit(R, R, R) { return std::numeric_limits<R>::epsilon() / 2; }

#ifdef EP_NAMESPACE
namespace EP_NAMESPACE {
#endif

// C++ cannot overload on the result alone, so this form follows the program's own macros.
#if defined(SINGLE) && !defined(REAL)
#define REAL float
#elif !defined(REAL)
#define REAL double
#endif
REAL exactinit() { return std::numeric_limits<REAL>::epsilon() / 2; }

EP_EVERYTHING(double)
EP_EVERYTHING(float)

#ifdef EP_NAMESPACE
}
#endif
