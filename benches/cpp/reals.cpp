// Constructed numbers: Lazy_exact_nt on rational work, and CORE::Expr with roots. The works are
// those of src/table/reals.rs, operation for operation.

#include <CGAL/CORE_Expr.h>
#include <CGAL/Exact_rational.h>
#include <CGAL/Lazy_exact_nt.h>
#include <cstdint>
#include <vector>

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

// The drawings of verify/oracle/src/drawings.rs.

template <class T> using Polyline = std::vector<Point<T>>;

template <class T> Point<T> right(const Point<T>& p) { return {p.y, -p.x}; }

static Algebraic path_length(const Polyline<Algebraic>& path) {
  Algebraic sum(0);
  for (size_t i = 1; i < path.size(); ++i) sum += sqrt(squared_distance(path[i], path[i - 1]));
  return sum;
}

static Polyline<Algebraic> offset(const Polyline<Algebraic>& polygon, const Algebraic& distance) {
  Polyline<Algebraic> starts, sides, corners;
  for (int i = 0; i < 5; ++i) {
    sides.push_back(polygon[(i + 1) % 5] - polygon[i]);
    starts.push_back(polygon[i].plus(distance / sqrt(sides[i].dot(sides[i])), right(sides[i])));
  }
  for (int i = 0, j = 4; i < 5; j = i++)
    corners.push_back(starts[j].plus((starts[i] - starts[j]).cross(sides[i]) / sides[j].cross(sides[i]), sides[j]));
  return corners;
}

template <class T> T clips(int size, const double* x) {
  Polyline<T> polygon{{-2, -2}, {2, -2}, {2, 2}, {-2, 2}};
  Point<T> corner, line;
  for (int k = 0; k < size; ++k) {
    const auto normal = at<T>(x, k);
    Polyline<T> old;
    old.swap(polygon);
    std::vector<T> heights;
    for (const auto& p : old) heights.push_back(p.dot(normal) - T(1));
    for (size_t i = 0; i < old.size(); ++i) {
      const size_t j = (i + 1) % old.size();
      if (heights[i] <= 0) polygon.push_back(old[i]);
      if ((heights[i] > 0) == (heights[j] > 0)) continue;
      corner = old[i].plus(heights[i] / (heights[i] - heights[j]), old[j] - old[i]), line = normal;
      polygon.push_back(corner);
    }
  }
  return corner.dot(line) - T(1);
}

static Algebraic drawing(int kind, int size, const double* x) {
  using T = Algebraic;
  Polyline<T> path, other;
  for (int i = 0; i <= std::max(size, 4); ++i) path.push_back(at<T>(x, i));
  auto a = path[0], b = path[1];
  if (kind == 0) return path_length(path) - path_length({path.rbegin(), path.rend()});
  if (kind == 1) {
    const T scale = T(254) / T(10), cos = sqrt(T(3)) / T(2);
    for (const auto& p : path) other.push_back(a.plus(scale, b.plus(cos, p).plus(T(-0.5), right(p))));
    return path_length(other) - scale * path_length(path);
  }
  if (kind == 2) {
    for (int i = 0; i <= size; ++i) other.push_back(a.plus((T(i) / T(10) - a.x) / b.x, b));
    return path_length(other) - sqrt(squared_distance(other.back(), other.front()));
  }
  if (kind == 3) {
    T step = T(1) / T(10), sum(0);
    other = offset(path, step * T(size));
    for (int i = 0; i < size; ++i) path = offset(path, step);
    for (int i = 0; i < 5; ++i) sum += (path[i] - other[i]).dot(a);
    return sum;
  }
  if (kind == 4) {
    for (int i = 0; i < size; ++i) {
      const T square = b.dot(b), along = a.dot(b);
      a = a.plus((sqrt(along * along - square * (a.dot(a) - T(4))) - along) / square, b);
      b = b.plus(T(-2) * b.dot(a) / a.dot(a), a);
    }
    return a.dot(a) - T(4);
  }
  const auto apart = [&](int i, int j) { return T(2 + x[2 * i]) + T(2 + x[2 * j]); };
  b = a.plus(apart(0, 1), {T(1), T(0)});
  for (int i = 2; i < size; ++i) {
    const auto v = b - a;
    const T square = v.dot(v), near = apart(i - 2, i) * apart(i - 2, i);
    const T t = (square + near - apart(i - 1, i) * apart(i - 1, i)) / (T(2) * square);
    a = a.plus(t, v).plus(T(i % 2 ? -1 : 1) * sqrt(near / square - t * t), right(v));
    std::swap(a, b);
  }
  return squared_distance(a, b) - apart(size - 2, size - 1) * apart(size - 2, size - 1);
}

// The sign of the tie, or of it plus 2^-2000. Kind 7 is the clips on plain rationals.
extern "C" int cgal_drawing(int kind, int size, bool miss, const double* x) {
  const double half = miss ? std::ldexp(1.0, -1000) : 0.0;
  using Plain = CGAL::Exact_rational;
  if (kind == 7) return CGAL::sign(Plain(clips<Plain>(size, x) + Plain(half) * Plain(half)));
  if (kind == 5) return CGAL::sign(clips<Rational>(size, x) + Rational(half) * Rational(half));
  return CGAL::sign(drawing(kind, size, x) + Algebraic(half) * Algebraic(half));
}
