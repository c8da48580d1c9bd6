// Takes the place of a program's own predicates.cxx or robustPredicates.cpp: compile this instead, and
// link with exact_predicates. It gives the functions of predicates.c with C++ linkage, for double
// and for float, in the namespace EP_NAMESPACE if that is defined.

#include <cmath>
#include <limits>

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

// A point in doubles. The copy of one in floats lives until the call is over.
template <int D> struct Point {
  explicit Point(const double *given) : doubles(given) {}
  explicit Point(const float *given) : doubles(given ? copy : 0) {
    for (int i = 0; given && i < D; ++i) copy[i] = given[i];
  }
  const double *doubles;
  double copy[D];
};

inline double narrowed(double value, double) { return value; }

// A value that is too small for a float must still keep its sign.
inline float narrowed(double value, float) {
  typedef std::numeric_limits<float> Limits;
  const double size = std::fabs(value);
  if (size > Limits::max()) return value < 0 ? -Limits::infinity() : Limits::infinity();
  if (size > 0 && size < Limits::denorm_min()) return value < 0 ? -Limits::denorm_min() : Limits::denorm_min();
  return static_cast<float>(value);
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
    EP_RETURN(R, orient4d(EP_AT(a, 3), EP_AT(b, 3), EP_AT(c, 3), EP_AT(d, 3), EP_AT(e, 3), ah, bh, ch, dh, eh)); \
  }

#define EP_EVERY_SUFFIX(R, P) \
  EP_PREDICATES(R, P, ) EP_PREDICATES(R, P, fast) EP_PREDICATES(R, P, exact) EP_PREDICATES(R, P, slow)

// There is no state to set up. The first form is TetGen's. The second is gmsh's, and gives the unit roundoff.
#define EP_EVERYTHING(R) \
  EP_EVERY_SUFFIX(R, R *) \
  EP_EVERY_SUFFIX(R, const R *) \
  void exactinit(int, int, int, R, R, R) {} \
  R exactinit(R, R, R) { return std::numeric_limits<R>::epsilon() / 2; }

#ifdef EP_NAMESPACE
namespace EP_NAMESPACE {
#endif

void exactinit() {}
EP_EVERYTHING(double)
EP_EVERYTHING(float)

#ifdef EP_NAMESPACE
}
#endif
