// Constructed numbers: Lazy_exact_nt on rational work, and CORE::Expr with roots. The works are
// those of src/table/reals.rs, operation for operation.

#include <CGAL/CORE_Expr.h>
#include <CGAL/Exact_rational.h>
#include <CGAL/Lazy_exact_nt.h>
#include <cstdint>

template <class T> struct Point {
  T x, y;
  Point operator-(const Point& p) const { return {x - p.x, y - p.y}; }
  T cross(const Point& p) const { return x * p.y - y * p.x; }
  T dot(const Point& p) const { return x * p.x + y * p.y; }
  Point plus(const T& t, const Point& v) const { return {x + t * v.x, y + t * v.y}; }
};

template <class T> Point<T> at(const double* x, int i) { return {T(x[2 * i]), T(x[2 * i + 1])}; }

template <class T> T turn(const Point<T>& a, const Point<T>& b, const Point<T>& c) { return (b - a).cross(c - a); }

template <class T> Point<T> crossing(const Point<T>& a, const Point<T>& b, const Point<T>& c, const Point<T>& d) {
  const Point<T> u = b - a, v = d - c;
  return a.plus((c - a).cross(v) / u.cross(v), u);
}

template <class T> T squared_distance(const Point<T>& a, const Point<T>& b) {
  const Point<T> v = a - b;
  return v.dot(v);
}

using Rational = CGAL::Lazy_exact_nt<CGAL::Exact_rational>;
using Algebraic = CORE::Expr;

static int on_line(const double* x, bool tie) {
  const auto a = at<Rational>(x, 0), b = at<Rational>(x, 1), c = at<Rational>(x, 2), d = at<Rational>(x, 3);
  return CGAL::sign(turn(c, tie ? d : at<Rational>(x, 4), crossing(a, b, c, d)));
}

static int pappus(const double* x, bool tie) {
  const auto a = at<Rational>(x, 0), b = at<Rational>(x, 1), c = at<Rational>(x, 2), d = at<Rational>(x, 3);
  const auto e = a.plus(x[10], b - a), f = c.plus(x[11], (tie ? d : at<Rational>(x, 4)) - c);
  return CGAL::sign(turn(crossing(a, d, c, b), crossing(a, f, c, e), crossing(b, f, d, e)));
}

static int centre(const double* x, bool tie) {
  const auto a = at<Rational>(x, 0), b = at<Rational>(x, 1), c = at<Rational>(x, 2), u = b - a, v = c - a;
  const Rational uu = u.dot(u), vv = v.dot(v), twice = Rational(2) * u.cross(v);
  const Point<Rational> o{a.x + (uu * v.y - vv * u.y) / twice, a.y + (vv * u.x - uu * v.x) / twice};
  return CGAL::sign(squared_distance(o, b) - squared_distance(o, tie ? c : at<Rational>(x, 4)));
}

static int circles(const double* x, bool tie) {
  const auto a = at<Algebraic>(x, 0), b = at<Algebraic>(x, 1), c = at<Algebraic>(x, 2), v = b - a;
  const Algebraic first = squared_distance(a, c), second = squared_distance(b, c), vv = v.dot(v);
  const Algebraic t = (vv + first - second) / (Algebraic(2) * vv), s = sqrt(first / vv - t * t);
  const auto p = a.plus(t, v).plus(s, {-v.y, v.x});
  return CGAL::sign(squared_distance(p, tie ? b : at<Algebraic>(x, 4)) - second);
}

static int bisector(const double* x, bool tie) {
  const auto a = at<Algebraic>(x, 0), u = at<Algebraic>(x, 1) - a, v = at<Algebraic>(x, 2) - a;
  const Algebraic lu = sqrt(u.dot(u)), lv = sqrt(v.dot(v));
  const Point<Algebraic> p{a.x + u.x / lu + v.x / lv, a.y + u.y / lu + v.y / lv};
  const auto w = p - (tie ? a : at<Algebraic>(x, 4));
  return CGAL::sign(u.cross(w) / lu + v.cross(w) / lv);
}

static int radicals(const double* x, bool tie) {
  const Algebraic a(std::abs(x[0])), b(std::abs(x[1])), c = tie ? b : Algebraic(std::abs(x[2]));
  return CGAL::sign(sqrt(a) + sqrt(c) - sqrt(a + b + Algebraic(2) * sqrt(a * b)));
}

// Each query is twelve numbers.
extern "C" void cgal_reals(int work, bool tie, const double* x, size_t count, int8_t* signs) {
  int (*const works[])(const double*, bool) = {on_line, pappus, centre, circles, bisector, radicals};
  for (size_t i = 0; i < count; ++i) signs[i] = works[work](x + 12 * i, tie);
}
