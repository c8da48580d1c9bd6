/* exact_predicates_single.h: geometric predicates with the true sign for every finite input.
 * From exact-predicates, under the MIT or the Apache-2.0 licence. Copy it into your tree, and include it.
 *
 *   exact_orient2d(a, b, c)         1 if a, b, c turn counterclockwise
 *   exact_orient3d(a, b, c, d)      1 if d is below the plane in which a, b, c look counterclockwise from above
 *   exact_incircle(a, b, c, d)      1 if d is inside the circle through counterclockwise a, b, c
 *   exact_insphere(a, b, c, d, e)   1 if e is inside the sphere through a, b, c, d, whose orient3d is 1
 *   exact_power_test2d, exact_power_test3d   incircle and insphere, with a weight after each point
 *   exact_orient4d                  insphere, with the height of its lift after each point
 *
 * Each takes pointers to doubles, and gives -1, 0, 1, or EXACT_NOT_FINITE. With an `f` after its name it takes
 * floats. With `_filter` after that, it runs only its first stage, and may give EXACT_UNSURE.
 *
 * To replace Shewchuk's predicates.c, define EXACT_CLASSIC in one source file before this is included.
 *
 * This file is generated: cargo run --example single_header. */
#ifndef EXACT_PREDICATES_SINGLE_H
#define EXACT_PREDICATES_SINGLE_H

/* Points of the wrong type would give wrong signs, so they are an error from here on. */
#if defined(__GNUC__) && !defined(__cplusplus)
#pragma GCC diagnostic error "-Wincompatible-pointer-types"
#endif

/* The stages that every predicate shares. They are C99, C++11 and CUDA, and need no header or library.
 *
 * A formula is a list of steps, and each stage gives those steps a meaning. Only the filter computes with
 * floats, and its bound allows for any optimizer and any floating-point mode. The rest uses integers. */
#ifndef EXACT_NOT_FINITE

/* What a predicate gives if a coordinate is NaN or infinite. */
#define EXACT_NOT_FINITE 2
/* What a filter alone gives if it cannot tell. */
#define EXACT_UNSURE 3

/* For tests: the first stage to try, from 0 for the filter to 5 for the monomials. */
#ifndef EXACT_FIRST_STAGE
#define EXACT_FIRST_STAGE 0
#endif

#if defined(__CUDACC_RTC__)
#define EXACT_INLINE __device__ __forceinline__
#define EXACT_CALLED inline __device__ __noinline__
#elif defined(__CUDACC__)
#define EXACT_INLINE __host__ __device__ __forceinline__
#define EXACT_CALLED inline __host__ __device__ __noinline__
#elif defined(__GNUC__) && defined(__OPTIMIZE__)
#define EXACT_INLINE static inline __attribute__((always_inline, unused))
#define EXACT_CALLED static __attribute__((noinline, unused))
#elif defined(__GNUC__)
#define EXACT_INLINE static inline __attribute__((unused))
#define EXACT_CALLED EXACT_INLINE
#else
#define EXACT_INLINE static inline
#define EXACT_CALLED static inline
#endif

#if defined(__CUDA_ARCH__)
#define EXACT_UNROLL _Pragma("unroll")
#elif defined(__GNUC__) && __GNUC__ >= 8 && !defined(__clang__) && !defined(__CUDACC__) && !defined(__SANITIZE_ADDRESS__)
#define EXACT_UNROLL _Pragma("GCC unroll 20")
#else
#define EXACT_UNROLL
#endif

#ifdef __GNUC__
#define EXACT_LIKELY(condition) __builtin_expect(condition, 1)
#else
#define EXACT_LIKELY(condition) (condition)
#endif

/* The most limbs of a coordinate. A device keeps them all in registers. */
#ifdef __CUDA_ARCH__
#define EXACT_MOST_LIMBS 2
#else
#define EXACT_MOST_LIMBS 8
#endif

/* ---- Words and the bits of floats ---- */

typedef unsigned long long exact_word;

#define EXACT_SIGN_BIT 0x8000000000000000ull
#define EXACT_INFINITY 0x7ff0000000000000ull
#define EXACT_NAN 0x7ff8000000000000ull
#define EXACT_LEAST_NORMAL 0x0010000000000000ull

typedef union { double value; exact_word bits; } exact_double;

/* Floats that may be NaN travel by pointer or as bits, since -ffast-math assumes that no argument is. */
EXACT_INLINE exact_word exact_bits(const double *x) {
  exact_double both;
  both.value = *x;
  return both.bits;
}

EXACT_INLINE double exact_of_bits(exact_word bits) {
  exact_double both;
  both.bits = bits;
  return both.value;
}

EXACT_INLINE int exact_sign(exact_word bits) {
  return bits == EXACT_NAN ? EXACT_NOT_FINITE : (bits != 0) - 2 * (int)(bits >> 63);
}

/* A cast would read a subnormal as zero in some modes. */
EXACT_INLINE void exact_widen(double *wide, const float *narrow, int count) {
  EXACT_UNROLL for (int i = 0; i < count; ++i) {
    union { float value; unsigned bits; } both;
    exact_double result;
    both.value = narrow[i];
    const unsigned field = both.bits >> 23 & 255;
    const int units = (int)(both.bits & 0x7fffff);
    if (field == 255) result.bits = EXACT_NAN;
    else if (field) result.value = (double)both.value;
    else result.value = (double)(both.bits >> 31 ? -units : units) * exact_of_bits((1023ull - 149) << 52);
    wide[i] = result.value;
  }
}

/* For a word that is not zero. */
EXACT_INLINE int exact_leading_zeros(exact_word x) {
#if defined(__CUDA_ARCH__)
  return __clzll((long long)x);
#elif defined(__GNUC__) && defined(__SIZEOF_INT128__)
  return __builtin_clzll(x);
#else
  int count = 0;
  for (int half = 32; half; half /= 2)
    if (!(x >> (64 - half))) count += half, x <<= half;
  return count;
#endif
}

EXACT_INLINE int exact_trailing_zeros(exact_word x) {
#if defined(__GNUC__) && defined(__SIZEOF_INT128__) && !defined(__CUDA_ARCH__)
  return __builtin_ctzll(x);
#else
  return 63 - exact_leading_zeros(x & (0 - x));
#endif
}

/* The low word of a b + c + *carry, which fits two. The high one is left in *carry. */
EXACT_INLINE exact_word exact_multiply_add(exact_word a, exact_word b, exact_word c, exact_word *carry) {
#if defined(__CUDA_ARCH__)
  exact_word low = a * b, high = __umul64hi(a, b);
#elif defined(__GNUC__) && defined(__SIZEOF_INT128__)
  __extension__ const unsigned __int128 both = (unsigned __int128)a * b;
  exact_word low = (exact_word)both, high = (exact_word)(both >> 64);
#else
  const exact_word half = 0xffffffff, first = (a >> 32) * (b & half) + ((a & half) * (b & half) >> 32);
  const exact_word second = (a & half) * (b >> 32) + (first & half);
  exact_word low = a * b, high = (a >> 32) * (b >> 32) + (first >> 32) + (second >> 32);
#endif
  low += c, high += low < c;
  low += *carry, high += low < *carry;
  *carry = high;
  return low;
}

/* A finite float's size is its significand times two to its exponent. */
EXACT_INLINE int exact_exponent(exact_word bits) {
  const int field = (int)(bits >> 52 & 2047);
  return field + !field - 1075;
}

EXACT_INLINE exact_word exact_significand(exact_word bits) {
  return (bits & (EXACT_LEAST_NORMAL - 1)) | (bits & EXACT_INFINITY ? EXACT_LEAST_NORMAL : 0);
}

/* ---- Stage 0: the filter ----
 *
 * A leaf is an input, or a difference of two. It is hidden from the optimizer, which can then only rearrange
 * a polynomial in the leaves. Let the formula have n operations and operands, degree d, and expanded
 * coefficients that sum to w in size. Let P be its value with each leaf made positive, and each minus a plus.
 *
 * In any order, fused or not, a term is rounded at most r times: at its own leaves and products, and at all
 * the sums. Each errs by under 2^-52 of its size in any mode, which comes to about r 2^-52 P. If the leaves sum
 * to less than 2^L in size, with L d <= 500, nothing overflows. An operand or result that is flushed to zero
 * moves by under 2^-1022, and the value by under w 2^(L(d-1)) times that, at most 3n times. A filter has 17/16
 * of the first bound and over twice the second, which also covers the errors of P and of the comparison, and
 * the double rounding of x87. NaN and infinity fail the test of L. */

EXACT_INLINE double exact_opaque(double x) {
#if defined(__CUDA_ARCH__)
  asm("" : "+d"(x));
#elif defined(__GNUC__) && defined(__SSE2_MATH__)
  __asm__("" : "+x"(x));
#elif defined(__GNUC__) && defined(__aarch64__)
  __asm__("" : "+w"(x));
#else
  volatile double stored = x;
  x = stored;
#endif
  return x;
}

EXACT_INLINE double exact_size(double x) {
#if defined(__GNUC__) && !defined(__CUDA_ARCH__)
  return __builtin_fabs(x);
#else
  return exact_of_bits(exact_bits(&x) & ~EXACT_SIGN_BIT);
#endif
}

/* A lone product of leaves is its own P, but for the sign. */
#define EXACT_FILTER(kind, v, a, b) EXACT_FILTER_##kind(v, a, b)
#define EXACT_FILTER_STEP(v, value, is_lone, size) \
  enum { v##_is_lone = is_lone }; \
  const double v = value, v##_size = is_lone ? exact_size(v) : size; \
  (void)v##_size;
#define EXACT_FILTER_LEAF(v, value) EXACT_FILTER_STEP(v, exact_opaque(value), 1, 0) leaves += v##_size;
#define EXACT_FILTER_INPUT(v, i, unused) EXACT_FILTER_LEAF(v, x[i])
#define EXACT_FILTER_DIFFERENCE(v, i, j) EXACT_FILTER_LEAF(v, x[i] - x[j])
#define EXACT_FILTER_CONSTANT(v, n, unused) EXACT_FILTER_STEP(v, (double)n, 1, 0)
#define EXACT_FILTER_ONE(v, unused, too) EXACT_FILTER_STEP(v, 1.0, 1, 0)
#define EXACT_FILTER_ADD(v, a, b) EXACT_FILTER_STEP(v, a + b, 0, a##_size + b##_size)
#define EXACT_FILTER_SUBTRACT(v, a, b) EXACT_FILTER_STEP(v, a - b, 0, a##_size + b##_size)
#define EXACT_FILTER_MULTIPLY(v, a, b) \
  EXACT_FILTER_STEP(v, a * b, ((int)a##_is_lone + (int)b##_is_lone == 2), a##_size * b##_size)

/* Stores the bits of the value, and says whether it exceeds its error. */
EXACT_INLINE int exact_accept(exact_word *bits, double value, double bound, double leaves, int most) {
  leaves = exact_opaque(leaves);
  *bits = exact_bits(&value);
  return EXACT_FIRST_STAGE == 0 && exact_bits(&leaves) < (exact_word)(1023 + most) << 52 && exact_size(value) > bound;
}

/* ---- Stage 1: zeros that equal coordinates show, as in a plane along the axes ---- */

#define EXACT_ZEROS(kind, v, a, b) const int v = EXACT_ZEROS_##kind(a, b); (void)v;
#define EXACT_ZEROS_INPUT(i, unused) x[i] << 1 == 0
#define EXACT_ZEROS_DIFFERENCE(i, j) x[i] == x[j]
#define EXACT_ZEROS_CONSTANT(n, unused) n == 0
#define EXACT_ZEROS_ONE(unused, too) 0
#define EXACT_ZEROS_ADD(a, b) a & b
#define EXACT_ZEROS_SUBTRACT(a, b) a & b
#define EXACT_ZEROS_MULTIPLY(a, b) a | b

EXACT_INLINE int exact_are_finite(const exact_word *x, int count) {
  exact_word carries = 0;
  EXACT_UNROLL for (int i = 0; i < count; ++i) carries |= (x[i] & EXACT_INFINITY) + EXACT_LEAST_NORMAL;
  return !(carries >> 63);
}

/* ---- Stages 2 to 4: integers of one limb, two limbs, or more ----
 *
 * The inputs are whole multiples of their lowest bit, the unit. If they fit k limbs with a formula's spare
 * bits free, each step of degree d fits d k limbs in two's complement. All terms of a sum have one degree,
 * since the list of steps multiplies the lower ones by ONE. */

/* The number of bits from the unit to the top of the largest input. `has_one` counts 1 among them. */
EXACT_INLINE int exact_span(const exact_word *x, int count, int has_one, int *unit) {
  exact_word largest = has_one ? 1023ull << 53 : 0;
  int lowest = has_one ? 0 : 1024;
  EXACT_UNROLL for (int i = 0; i < count; ++i) {
    const int own = exact_exponent(x[i]) + exact_trailing_zeros(x[i] | EXACT_LEAST_NORMAL);
    const int counted = x[i] << 1 ? own : 1024;
    lowest = counted < lowest ? counted : lowest;
    largest = x[i] << 1 > largest ? x[i] << 1 : largest;
  }
  *unit = lowest;
  return exact_exponent(largest >> 1) + 53 - lowest;
}

/* Negates if the mask is all ones. */
EXACT_INLINE void exact_negate(exact_word *r, int n, exact_word mask) {
  exact_word carry = mask & 1;
  EXACT_UNROLL for (int i = 0; i < n; ++i) r[i] = (r[i] ^ mask) + carry, carry = r[i] < carry;
}

EXACT_INLINE void exact_load(exact_word *r, int n, exact_word bits, int unit) {
  /* The significand goes to the top of a word, and then down to its place. Only zeros are shifted out. */
  const exact_word top = exact_significand(bits) << 11;
  const int place = exact_exponent(bits) - unit + 53;
  if (n == 1) r[0] = top >> ((64 - place) & 63);
  else EXACT_UNROLL for (int i = 0; i < n; ++i)
    r[i] = i == place / 64 ? top >> 1 >> (~place & 63) : i + 1 == place / 64 ? top << (place & 63) : 0;
  exact_negate(r, n, 0 - (bits >> 63));
}

/* r = a + b, or a - b if the mask is all ones. */
EXACT_INLINE void exact_sum(exact_word *r, int n, const exact_word *a, const exact_word *b, exact_word mask) {
  exact_word carry = 0;
  EXACT_UNROLL for (int i = 0; i < n; ++i) {
    const exact_word first = a[i], part = mask ? first - b[i] : first + b[i];
    r[i] = mask ? part - carry : part + carry;
    carry = (exact_word)(mask ? (part > first) | (part < carry) : (part < first) | (r[i] < part));
  }
}

/* The low n limbs of a b, for n from max(na, nb) to na + nb. */
EXACT_INLINE void exact_product(exact_word *r, int n, const exact_word *a, int na, const exact_word *b, int nb) {
  EXACT_UNROLL for (int i = 0; i < na; ++i) {
    exact_word carry = 0;
    EXACT_UNROLL for (int j = 0; j < nb; ++j)
      if (i + j < n) r[i + j] = exact_multiply_add(a[i], b[j], i ? r[i + j] : 0, &carry);
    if (i + nb < n) r[i + nb] = carry;
  }
  /* Read without its sign, a negative factor is too large by one unit of the limb after its last. */
  EXACT_UNROLL for (int side = 0; side < 2; ++side) {
    const int start = side ? nb : na;
    const exact_word *other = side ? a : b, mask = 0 - ((side ? b : a)[start - 1] >> 63);
    exact_word borrow = 0;
    EXACT_UNROLL for (int i = start; i < n; ++i) {
      const exact_word first = r[i], part = first - (other[i - start] & mask);
      r[i] = part - borrow, borrow = (exact_word)((part > first) | (part < borrow));
    }
  }
}

/* The bits of a float near r 2^unit, which overwrites r. It is zero only for zero, and else normal and finite. */
EXACT_INLINE exact_word exact_near(exact_word *r, int n, int unit) {
  const exact_word sign = r[n - 1] & EXACT_SIGN_BIT;
  exact_word high = 0, low = 0;
  int field = 0;
  exact_negate(r, n, 0 - (sign >> 63));
  EXACT_UNROLL for (int i = 0; i < n; ++i)
    if (r[i]) high = r[i], low = i ? r[i - 1] : 0, field = unit + 64 * i + 63 + 1023;
  if (!high) return 0;
  const int zeros = exact_leading_zeros(high);
  const exact_word significand = (high << zeros | low >> 1 >> (63 - zeros)) >> 11;
  field -= zeros;
  return sign | (field < 1 ? EXACT_LEAST_NORMAL : field > 2046 ? EXACT_INFINITY - 1 : ((exact_word)(field - 1) << 52) + significand);
}

/* The bits of some float with the sign of r. */
EXACT_INLINE exact_word exact_signum(const exact_word *r, int n) {
  exact_word any = 0;
  EXACT_UNROLL for (int i = 0; i < n; ++i) any |= r[i];
  return (r[n - 1] & EXACT_SIGN_BIT) | (any != 0);
}

/* Up to two limbs, every operation is written out in place. With more, it is a call. */
EXACT_CALLED void exact_load_long(exact_word *r, int n, exact_word bits, int unit) { exact_load(r, n, bits, unit); }
EXACT_CALLED void exact_sum_long(exact_word *r, int n, const exact_word *a, const exact_word *b, exact_word mask) {
  exact_sum(r, n, a, b, mask);
}
EXACT_CALLED void exact_product_long(exact_word *r, int n, const exact_word *a, int na, const exact_word *b, int nb) {
  exact_product(r, n, a, na, b, nb);
}
EXACT_CALLED exact_word exact_near_long(exact_word *r, int n, int unit) { return exact_near(r, n, unit); }
#define EXACT_DO(operation, arguments) (is_long ? operation##_long arguments : operation arguments)

#define EXACT_LIMBS(kind, v, a, b) EXACT_LIMBS_##kind(v, a, b)
#define EXACT_LENGTH(v, k) ((int)v##_degree > 0 ? (int)v##_degree * k : 1)
#define EXACT_LIMBS_STEP(v, degree, operation) \
  enum { v##_degree = degree }; \
  exact_word v[EXACT_LENGTH(v, EXACT_MOST_LIMBS)]; \
  operation; \
  (void)v;
#define EXACT_LIMBS_LEAF(v, bits) EXACT_LIMBS_STEP(v, 1, EXACT_DO(exact_load, (v, k, bits, unit)))
#define EXACT_LIMBS_SUM(v, a, b, mask) \
  EXACT_LIMBS_STEP(v, (int)a##_degree, EXACT_DO(exact_sum, (v, EXACT_LENGTH(v, k), a, b, mask)))
#define EXACT_LIMBS_INPUT(v, i, unused) EXACT_LIMBS_LEAF(v, x[i])
#define EXACT_LIMBS_DIFFERENCE(v, i, j) \
  EXACT_LIMBS_LEAF(v##_left, x[i]) EXACT_LIMBS_LEAF(v##_right, x[j]) EXACT_LIMBS_SUM(v, v##_left, v##_right, ~0ull)
#define EXACT_LIMBS_CONSTANT(v, n, unused) EXACT_LIMBS_STEP(v, 0, v[0] = (exact_word)(n))
#define EXACT_LIMBS_ONE(v, unused, too) EXACT_LIMBS_LEAF(v, 1023ull << 52)
#define EXACT_LIMBS_ADD(v, a, b) EXACT_LIMBS_SUM(v, a, b, 0)
#define EXACT_LIMBS_SUBTRACT(v, a, b) EXACT_LIMBS_SUM(v, a, b, ~0ull)
#define EXACT_LIMBS_MULTIPLY(v, a, b) \
  EXACT_LIMBS_STEP(v, (int)a##_degree + (int)b##_degree, \
                   EXACT_DO(exact_product, (v, EXACT_LENGTH(v, k), a, EXACT_LENGTH(a, k), b, EXACT_LENGTH(b, k))))

/* ---- Stage 5: the monomials, from the largest exponent down ----
 *
 * It takes any input, in constant memory. The expanded formula is text such as "+AD-2BC;", where A is the
 * first input. A monomial is an integer times 2^e, and all those integers sum to less than 2^R in size. Each
 * pass adds the monomials whose e is one of the 64 from the unit up, so those that are left come to less than
 * 2^(R + 64) units of the next pass. The sum has R + 120 bits and two more limbs. Once it reaches into those,
 * the rest is under 2^-56 of it, and it is the answer. Until then, there is room to shift it and add to it. */

/* Reads the text up to the next sign or ';', and returns where that is. Rows are padded with zero bytes. */
EXACT_INLINE const unsigned char *exact_read(const unsigned char *text, const exact_word *x, int *exponent) {
  int is_zero = 0, sum = 0;
  for (++text; *text >= '0' ? *text != ';' : !*text; ++text)
    if (*text >= 'A') is_zero |= x[*text - 'A'] << 1 == 0, sum += exact_exponent(x[*text - 'A']);
  *exponent = is_zero ? -100000 : sum;
  return text;
}

EXACT_INLINE void exact_scale(exact_word *r, int n, exact_word factor) {
  exact_word carry = 0;
  EXACT_UNROLL for (int i = 0; i < n; ++i) r[i] = exact_multiply_add(r[i], factor, 0, &carry);
}

/* `sum` and `term` are room for n limbs each. */
EXACT_INLINE exact_word exact_monomials(const unsigned char *all, const exact_word *x, exact_word *sum, exact_word *term, int n) {
  int unit = 100000;
  EXACT_UNROLL for (int i = 0; i < n; ++i) sum[i] = 0;
  for (;;) {
    int next = -100000, exponent;
    for (const unsigned char *text = all, *end; *text != ';'; text = end) {
      end = exact_read(text, x, &exponent);
      if (exponent < unit && exponent > next) next = exponent;
      if (exponent < unit || exponent >= unit + 64) continue;
      exact_word coefficient = 0, is_negative = *text == '-';
      for (++text; *text >= '0' && *text <= '9'; ++text) coefficient = 10 * coefficient + (exact_word)(*text - '0');
      EXACT_UNROLL for (int i = 0; i < n; ++i) term[i] = i ? 0 : 1ull << (exponent - unit);
      if (coefficient) exact_scale(term, n, coefficient);
      for (; text != end && *text; ++text) exact_scale(term, n, exact_significand(x[*text - 'A'])), is_negative ^= x[*text - 'A'] >> 63;
      exact_negate(term, n, 0 - is_negative);
      exact_sum(sum, n, sum, term, 0);
    }
    if (next == -100000) return exact_near(sum, n, unit);
    for (;;) {
      const exact_word fill = 0 - (sum[n - 1] >> 63);
      const int gap = unit - (next - 63), shift = gap < 63 ? gap : 63;
      exact_word any = 0;
      if (sum[n - 1] != fill || sum[n - 2] != fill) return exact_near(sum, n, unit);
      if (!gap) break;
      EXACT_UNROLL for (int i = 0; i < n; ++i) any |= sum[i];
      exact_scale(sum, n, 1ull << shift);
      unit -= any ? shift : gap;
    }
  }
}

#endif

/* ==== orient2d(a, b, c) ==== */

#define EXACT_STEPS_orient2d(STAGE) \
  STAGE(DIFFERENCE, v0, 0, 4) /* ax - cx */ \
  STAGE(DIFFERENCE, v1, 3, 5) /* by - cy */ \
  STAGE(MULTIPLY, v2, v0, v1) \
  STAGE(DIFFERENCE, v3, 1, 5) /* ay - cy */ \
  STAGE(DIFFERENCE, v4, 2, 4) /* bx - cx */ \
  STAGE(MULTIPLY, v5, v3, v4) \
  STAGE(SUBTRACT, result, v2, v5)

EXACT_INLINE int exact_orient2d_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_orient2d(EXACT_FILTER)
  return exact_accept(bits, result, 9.43689570931383e-16 * result_size + 4.5088041387179933e-231, leaves, 250);
}

EXACT_INLINE exact_word exact_orient2d_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_orient2d(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 2 * k) : EXACT_DO(exact_near, (result, 2 * k, 2 * unit));
}

EXACT_CALLED exact_word exact_orient2d_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "+AD-AF-BC+BE+CF-DE;"};
  exact_word sum[6], term[6];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 6);
}

EXACT_CALLED exact_word exact_orient2d_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 6, 0, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_orient2d_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_orient2d_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_orient2d_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_orient2d_in_monomials(x);
}

EXACT_INLINE exact_word exact_orient2d_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_orient2d(EXACT_ZEROS)
  return !exact_are_finite(x, 6) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_orient2d_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_orient2d_near(const double *p0, const double *p1, const double *p2) {
  const double x[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1]};
  exact_word bits;
  if (EXACT_LIKELY(exact_orient2d_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p2[0]), exact_bits(&p2[1])};
  return exact_orient2d_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_orient2d_filter(const double *p0, const double *p1, const double *p2) {
  const double x[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1]};
  exact_word bits;
  return exact_orient2d_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_orient2d(const double *p0, const double *p1, const double *p2) {
  const int sign = exact_orient2d_filter(p0, p1, p2);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p2[0]), exact_bits(&p2[1])};
  return exact_sign(exact_orient2d_close_call(words, 1));
}

EXACT_INLINE int exact_orient2df(const float *p0, const float *p1, const float *p2) {
  const float narrow[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1]};
  double x[6];
  exact_widen(x, narrow, 6);
  return exact_orient2d(x + 0, x + 2, x + 4);
}

EXACT_INLINE int exact_orient2df_filter(const float *p0, const float *p1, const float *p2) {
  const float narrow[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1]};
  double x[6];
  exact_widen(x, narrow, 6);
  return exact_orient2d_filter(x + 0, x + 2, x + 4);
}

/* ==== orient3d(a, b, c, d) ==== */

#define EXACT_STEPS_orient3d(STAGE) \
  STAGE(DIFFERENCE, v0, 2, 11) /* az - dz */ \
  STAGE(DIFFERENCE, v1, 3, 9) /* bx - dx */ \
  STAGE(DIFFERENCE, v2, 7, 10) /* cy - dy */ \
  STAGE(MULTIPLY, v3, v1, v2) \
  STAGE(DIFFERENCE, v4, 4, 10) /* by - dy */ \
  STAGE(DIFFERENCE, v5, 6, 9) /* cx - dx */ \
  STAGE(MULTIPLY, v6, v4, v5) \
  STAGE(SUBTRACT, v7, v3, v6) \
  STAGE(MULTIPLY, v8, v0, v7) \
  STAGE(DIFFERENCE, v9, 5, 11) /* bz - dz */ \
  STAGE(DIFFERENCE, v10, 0, 9) /* ax - dx */ \
  STAGE(MULTIPLY, v11, v10, v2) \
  STAGE(DIFFERENCE, v12, 1, 10) /* ay - dy */ \
  STAGE(MULTIPLY, v13, v12, v5) \
  STAGE(SUBTRACT, v14, v11, v13) \
  STAGE(MULTIPLY, v15, v9, v14) \
  STAGE(SUBTRACT, v16, v8, v15) \
  STAGE(DIFFERENCE, v17, 8, 11) /* cz - dz */ \
  STAGE(MULTIPLY, v18, v10, v4) \
  STAGE(MULTIPLY, v19, v12, v1) \
  STAGE(SUBTRACT, v20, v18, v19) \
  STAGE(MULTIPLY, v21, v17, v20) \
  STAGE(ADD, result, v16, v21)

EXACT_INLINE int exact_orient3d_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_orient3d(EXACT_FILTER)
  return exact_accept(bits, result, 2.3592239273284576e-15 * result_size + 2.709831127329651e-205, leaves, 166);
}

EXACT_INLINE exact_word exact_orient3d_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_orient3d(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 3 * k) : EXACT_DO(exact_near, (result, 3 * k, 3 * unit));
}

EXACT_CALLED exact_word exact_orient3d_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "+AEI-AEL-AFH+AFK+AHL-AIK-BDI+BDL+BFG-BFJ-BGL+BIJ+CDH-CDK-CEG+CEJ+CGK-CHJ-DHL+DIK+EGL-EIJ-FGK+FHJ;"};
  exact_word sum[7], term[7];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 7);
}

EXACT_CALLED exact_word exact_orient3d_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 12, 0, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_orient3d_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_orient3d_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_orient3d_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_orient3d_in_monomials(x);
}

EXACT_INLINE exact_word exact_orient3d_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_orient3d(EXACT_ZEROS)
  return !exact_are_finite(x, 12) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_orient3d_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_orient3d_near(const double *p0, const double *p1, const double *p2, const double *p3) {
  const double x[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2]};
  exact_word bits;
  if (EXACT_LIKELY(exact_orient3d_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p1[2]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3[0]), exact_bits(&p3[1]), exact_bits(&p3[2])};
  return exact_orient3d_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_orient3d_filter(const double *p0, const double *p1, const double *p2, const double *p3) {
  const double x[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2]};
  exact_word bits;
  return exact_orient3d_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_orient3d(const double *p0, const double *p1, const double *p2, const double *p3) {
  const int sign = exact_orient3d_filter(p0, p1, p2, p3);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p1[2]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3[0]), exact_bits(&p3[1]), exact_bits(&p3[2])};
  return exact_sign(exact_orient3d_close_call(words, 1));
}

EXACT_INLINE int exact_orient3df(const float *p0, const float *p1, const float *p2, const float *p3) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2]};
  double x[12];
  exact_widen(x, narrow, 12);
  return exact_orient3d(x + 0, x + 3, x + 6, x + 9);
}

EXACT_INLINE int exact_orient3df_filter(const float *p0, const float *p1, const float *p2, const float *p3) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2]};
  double x[12];
  exact_widen(x, narrow, 12);
  return exact_orient3d_filter(x + 0, x + 3, x + 6, x + 9);
}

/* ==== incircle(a, b, c, d) ==== */

#define EXACT_STEPS_incircle(STAGE) \
  STAGE(DIFFERENCE, v0, 0, 6) /* ax - dx */ \
  STAGE(MULTIPLY, v1, v0, v0) \
  STAGE(DIFFERENCE, v2, 1, 7) /* ay - dy */ \
  STAGE(MULTIPLY, v3, v2, v2) \
  STAGE(ADD, v4, v1, v3) \
  STAGE(DIFFERENCE, v5, 2, 6) /* bx - dx */ \
  STAGE(DIFFERENCE, v6, 5, 7) /* cy - dy */ \
  STAGE(MULTIPLY, v7, v5, v6) \
  STAGE(DIFFERENCE, v8, 3, 7) /* by - dy */ \
  STAGE(DIFFERENCE, v9, 4, 6) /* cx - dx */ \
  STAGE(MULTIPLY, v10, v8, v9) \
  STAGE(SUBTRACT, v11, v7, v10) \
  STAGE(MULTIPLY, v12, v4, v11) \
  STAGE(MULTIPLY, v13, v5, v5) \
  STAGE(MULTIPLY, v14, v8, v8) \
  STAGE(ADD, v15, v13, v14) \
  STAGE(MULTIPLY, v16, v0, v6) \
  STAGE(MULTIPLY, v17, v2, v9) \
  STAGE(SUBTRACT, v18, v16, v17) \
  STAGE(MULTIPLY, v19, v15, v18) \
  STAGE(SUBTRACT, v20, v12, v19) \
  STAGE(MULTIPLY, v21, v9, v9) \
  STAGE(MULTIPLY, v22, v6, v6) \
  STAGE(ADD, v23, v21, v22) \
  STAGE(MULTIPLY, v24, v0, v8) \
  STAGE(MULTIPLY, v25, v2, v5) \
  STAGE(SUBTRACT, v26, v24, v25) \
  STAGE(MULTIPLY, v27, v23, v26) \
  STAGE(ADD, result, v20, v27)

EXACT_INLINE int exact_incircle_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_incircle(EXACT_FILTER)
  return exact_accept(bits, result, 3.5388358909926865e-15 * result_size + 7.72612795525462e-192, leaves, 125);
}

EXACT_INLINE exact_word exact_incircle_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_incircle(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 4 * k) : EXACT_DO(exact_near, (result, 4 * k, 4 * unit));
}

EXACT_CALLED exact_word exact_incircle_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "+AACF-AACH-AADE+AADG+AAEH-AAFG-ACCF+ACCH-ADDF+ADDH+ADEE+ADFF-ADGG-ADHH-AEEH-AFFH+AFGG+AFHH+BBCF-BBCH",
    "-BBDE+BBDG+BBEH-BBFG+BCCE-BCCG-BCEE-BCFF+BCGG+BCHH+BDDE-BDDG+BEEG-BEGG-BEHH+BFFG-CCEH+CCFG+CEEH+CFFH",
    "-CFGG-CFHH-DDEH+DDFG-DEEG+DEGG+DEHH-DFFG;"};
  exact_word sum[8], term[8];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 8);
}

EXACT_CALLED exact_word exact_incircle_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 8, 0, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_incircle_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_incircle_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_incircle_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_incircle_in_monomials(x);
}

EXACT_INLINE exact_word exact_incircle_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_incircle(EXACT_ZEROS)
  return !exact_are_finite(x, 8) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_incircle_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_incircle_near(const double *p0, const double *p1, const double *p2, const double *p3) {
  const double x[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1], p3[0], p3[1]};
  exact_word bits;
  if (EXACT_LIKELY(exact_incircle_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p3[0]), exact_bits(&p3[1])};
  return exact_incircle_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_incircle_filter(const double *p0, const double *p1, const double *p2, const double *p3) {
  const double x[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1], p3[0], p3[1]};
  exact_word bits;
  return exact_incircle_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_incircle(const double *p0, const double *p1, const double *p2, const double *p3) {
  const int sign = exact_incircle_filter(p0, p1, p2, p3);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p3[0]), exact_bits(&p3[1])};
  return exact_sign(exact_incircle_close_call(words, 1));
}

EXACT_INLINE int exact_incirclef(const float *p0, const float *p1, const float *p2, const float *p3) {
  const float narrow[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1], p3[0], p3[1]};
  double x[8];
  exact_widen(x, narrow, 8);
  return exact_incircle(x + 0, x + 2, x + 4, x + 6);
}

EXACT_INLINE int exact_incirclef_filter(const float *p0, const float *p1, const float *p2, const float *p3) {
  const float narrow[] = {p0[0], p0[1], p1[0], p1[1], p2[0], p2[1], p3[0], p3[1]};
  double x[8];
  exact_widen(x, narrow, 8);
  return exact_incircle_filter(x + 0, x + 2, x + 4, x + 6);
}

/* ==== insphere(a, b, c, d, e) ==== */

#define EXACT_STEPS_insphere(STAGE) \
  STAGE(DIFFERENCE, v0, 9, 12) /* dx - ex */ \
  STAGE(MULTIPLY, v1, v0, v0) \
  STAGE(DIFFERENCE, v2, 10, 13) /* dy - ey */ \
  STAGE(MULTIPLY, v3, v2, v2) \
  STAGE(ADD, v4, v1, v3) \
  STAGE(DIFFERENCE, v5, 11, 14) /* dz - ez */ \
  STAGE(MULTIPLY, v6, v5, v5) \
  STAGE(ADD, v7, v4, v6) \
  STAGE(DIFFERENCE, v8, 2, 14) /* az - ez */ \
  STAGE(DIFFERENCE, v9, 3, 12) /* bx - ex */ \
  STAGE(DIFFERENCE, v10, 7, 13) /* cy - ey */ \
  STAGE(MULTIPLY, v11, v9, v10) \
  STAGE(DIFFERENCE, v12, 4, 13) /* by - ey */ \
  STAGE(DIFFERENCE, v13, 6, 12) /* cx - ex */ \
  STAGE(MULTIPLY, v14, v12, v13) \
  STAGE(SUBTRACT, v15, v11, v14) \
  STAGE(MULTIPLY, v16, v8, v15) \
  STAGE(DIFFERENCE, v17, 5, 14) /* bz - ez */ \
  STAGE(DIFFERENCE, v18, 0, 12) /* ax - ex */ \
  STAGE(MULTIPLY, v19, v18, v10) \
  STAGE(DIFFERENCE, v20, 1, 13) /* ay - ey */ \
  STAGE(MULTIPLY, v21, v20, v13) \
  STAGE(SUBTRACT, v22, v19, v21) \
  STAGE(MULTIPLY, v23, v17, v22) \
  STAGE(SUBTRACT, v24, v16, v23) \
  STAGE(DIFFERENCE, v25, 8, 14) /* cz - ez */ \
  STAGE(MULTIPLY, v26, v18, v12) \
  STAGE(MULTIPLY, v27, v20, v9) \
  STAGE(SUBTRACT, v28, v26, v27) \
  STAGE(MULTIPLY, v29, v25, v28) \
  STAGE(ADD, v30, v24, v29) \
  STAGE(MULTIPLY, v31, v7, v30) \
  STAGE(MULTIPLY, v32, v13, v13) \
  STAGE(MULTIPLY, v33, v10, v10) \
  STAGE(ADD, v34, v32, v33) \
  STAGE(MULTIPLY, v35, v25, v25) \
  STAGE(ADD, v36, v34, v35) \
  STAGE(MULTIPLY, v37, v9, v2) \
  STAGE(MULTIPLY, v38, v12, v0) \
  STAGE(SUBTRACT, v39, v37, v38) \
  STAGE(MULTIPLY, v40, v8, v39) \
  STAGE(MULTIPLY, v41, v18, v2) \
  STAGE(MULTIPLY, v42, v20, v0) \
  STAGE(SUBTRACT, v43, v41, v42) \
  STAGE(MULTIPLY, v44, v17, v43) \
  STAGE(SUBTRACT, v45, v40, v44) \
  STAGE(MULTIPLY, v46, v5, v28) \
  STAGE(ADD, v47, v45, v46) \
  STAGE(MULTIPLY, v48, v36, v47) \
  STAGE(SUBTRACT, v49, v31, v48) \
  STAGE(MULTIPLY, v50, v9, v9) \
  STAGE(MULTIPLY, v51, v12, v12) \
  STAGE(ADD, v52, v50, v51) \
  STAGE(MULTIPLY, v53, v17, v17) \
  STAGE(ADD, v54, v52, v53) \
  STAGE(MULTIPLY, v55, v13, v2) \
  STAGE(MULTIPLY, v56, v10, v0) \
  STAGE(SUBTRACT, v57, v55, v56) \
  STAGE(MULTIPLY, v58, v8, v57) \
  STAGE(MULTIPLY, v59, v25, v43) \
  STAGE(SUBTRACT, v60, v58, v59) \
  STAGE(MULTIPLY, v61, v5, v22) \
  STAGE(ADD, v62, v60, v61) \
  STAGE(MULTIPLY, v63, v54, v62) \
  STAGE(MULTIPLY, v64, v18, v18) \
  STAGE(MULTIPLY, v65, v20, v20) \
  STAGE(ADD, v66, v64, v65) \
  STAGE(MULTIPLY, v67, v8, v8) \
  STAGE(ADD, v68, v66, v67) \
  STAGE(MULTIPLY, v69, v17, v57) \
  STAGE(MULTIPLY, v70, v25, v39) \
  STAGE(SUBTRACT, v71, v69, v70) \
  STAGE(MULTIPLY, v72, v5, v15) \
  STAGE(ADD, v73, v71, v72) \
  STAGE(MULTIPLY, v74, v68, v73) \
  STAGE(SUBTRACT, v75, v63, v74) \
  STAGE(ADD, result, v49, v75)

EXACT_INLINE int exact_insphere_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_insphere(EXACT_FILTER)
  return exact_accept(bits, result, 9.43689570931383e-15 * result_size + 5.5269005695337446e-183, leaves, 100);
}

EXACT_INLINE exact_word exact_insphere_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_insphere(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 5 * k) : EXACT_DO(exact_near, (result, 5 * k, 5 * unit));
}

EXACT_CALLED exact_word exact_insphere_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "-AADHL+AADHO+AADIK-AADIN-AADKO+AADLN+AAEGL-AAEGO-AAEIJ+AAEIM+AAEJO-AAELM-AAFGK+AAFGN+AAFHJ-AAFHM-AAFJN",
    "+AAFKM+AAGKO-AAGLN-AAHJO+AAHLM+AAIJN-AAIKM+ADDHL-ADDHO-ADDIK+ADDIN+ADDKO-ADDLN+AEEHL-AEEHO-AEEIK+AEEIN",
    "+AEEKO-AEELN-AEGGL+AEGGO-AEHHL+AEHHO-AEIIL+AEIIO+AEIJJ+AEIKK+AEILL-AEIMM-AEINN-AEIOO-AEJJO-AEKKO-AELLO",
    "+AELMM+AELNN+AELOO+AFFHL-AFFHO-AFFIK+AFFIN+AFFKO-AFFLN+AFGGK-AFGGN+AFHHK-AFHHN-AFHJJ-AFHKK-AFHLL+AFHMM",
    "+AFHNN+AFHOO+AFIIK-AFIIN+AFJJN+AFKKN-AFKMM-AFKNN-AFKOO+AFLLN-AGGKO+AGGLN-AHHKO+AHHLN+AHJJO+AHKKO+AHLLO",
    "-AHLMM-AHLNN-AHLOO-AIIKO+AIILN-AIJJN-AIKKN+AIKMM+AIKNN+AIKOO-AILLN-BBDHL+BBDHO+BBDIK-BBDIN-BBDKO+BBDLN",
    "+BBEGL-BBEGO-BBEIJ+BBEIM+BBEJO-BBELM-BBFGK+BBFGN+BBFHJ-BBFHM-BBFJN+BBFKM+BBGKO-BBGLN-BBHJO+BBHLM+BBIJN",
    "-BBIKM-BDDGL+BDDGO+BDDIJ-BDDIM-BDDJO+BDDLM+BDGGL-BDGGO+BDHHL-BDHHO+BDIIL-BDIIO-BDIJJ-BDIKK-BDILL+BDIMM",
    "+BDINN+BDIOO+BDJJO+BDKKO+BDLLO-BDLMM-BDLNN-BDLOO-BEEGL+BEEGO+BEEIJ-BEEIM-BEEJO+BEELM-BFFGL+BFFGO+BFFIJ",
    "-BFFIM-BFFJO+BFFLM-BFGGJ+BFGGM+BFGJJ+BFGKK+BFGLL-BFGMM-BFGNN-BFGOO-BFHHJ+BFHHM-BFIIJ+BFIIM-BFJJM+BFJMM",
    "+BFJNN+BFJOO-BFKKM-BFLLM+BGGJO-BGGLM-BGJJO-BGKKO-BGLLO+BGLMM+BGLNN+BGLOO+BHHJO-BHHLM+BIIJO-BIILM+BIJJM",
    "-BIJMM-BIJNN-BIJOO+BIKKM+BILLM-CCDHL+CCDHO+CCDIK-CCDIN-CCDKO+CCDLN+CCEGL-CCEGO-CCEIJ+CCEIM+CCEJO-CCELM",
    "-CCFGK+CCFGN+CCFHJ-CCFHM-CCFJN+CCFKM+CCGKO-CCGLN-CCHJO+CCHLM+CCIJN-CCIKM+CDDGK-CDDGN-CDDHJ+CDDHM+CDDJN",
    "-CDDKM-CDGGK+CDGGN-CDHHK+CDHHN+CDHJJ+CDHKK+CDHLL-CDHMM-CDHNN-CDHOO-CDIIK+CDIIN-CDJJN-CDKKN+CDKMM+CDKNN",
    "+CDKOO-CDLLN+CEEGK-CEEGN-CEEHJ+CEEHM+CEEJN-CEEKM+CEGGJ-CEGGM-CEGJJ-CEGKK-CEGLL+CEGMM+CEGNN+CEGOO+CEHHJ",
    "-CEHHM+CEIIJ-CEIIM+CEJJM-CEJMM-CEJNN-CEJOO+CEKKM+CELLM+CFFGK-CFFGN-CFFHJ+CFFHM+CFFJN-CFFKM-CGGJN+CGGKM",
    "+CGJJN+CGKKN-CGKMM-CGKNN-CGKOO+CGLLN-CHHJN+CHHKM-CHJJM+CHJMM+CHJNN+CHJOO-CHKKM-CHLLM-CIIJN+CIIKM-DDGKO",
    "+DDGLN+DDHJO-DDHLM-DDIJN+DDIKM+DGGKO-DGGLN+DHHKO-DHHLN-DHJJO-DHKKO-DHLLO+DHLMM+DHLNN+DHLOO+DIIKO-DIILN",
    "+DIJJN+DIKKN-DIKMM-DIKNN-DIKOO+DILLN-EEGKO+EEGLN+EEHJO-EEHLM-EEIJN+EEIKM-EGGJO+EGGLM+EGJJO+EGKKO+EGLLO",
    "-EGLMM-EGLNN-EGLOO-EHHJO+EHHLM-EIIJO+EIILM-EIJJM+EIJMM+EIJNN+EIJOO-EIKKM-EILLM-FFGKO+FFGLN+FFHJO-FFHLM",
    "-FFIJN+FFIKM+FGGJN-FGGKM-FGJJN-FGKKN+FGKMM+FGKNN+FGKOO-FGLLN+FHHJN-FHHKM+FHJJM-FHJMM-FHJNN-FHJOO+FHKKM",
    "+FHLLM+FIIJN-FIIKM;"};
  exact_word sum[9], term[9];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 9);
}

EXACT_CALLED exact_word exact_insphere_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 15, 0, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_insphere_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_insphere_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_insphere_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_insphere_in_monomials(x);
}

EXACT_INLINE exact_word exact_insphere_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_insphere(EXACT_ZEROS)
  return !exact_are_finite(x, 15) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_insphere_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_insphere_near(const double *p0, const double *p1, const double *p2, const double *p3, const double *p4) {
  const double x[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2], p4[0], p4[1], p4[2]};
  exact_word bits;
  if (EXACT_LIKELY(exact_insphere_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p1[2]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3[0]), exact_bits(&p3[1]), exact_bits(&p3[2]), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2])};
  return exact_insphere_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_insphere_filter(const double *p0, const double *p1, const double *p2, const double *p3, const double *p4) {
  const double x[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2], p4[0], p4[1], p4[2]};
  exact_word bits;
  return exact_insphere_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_insphere(const double *p0, const double *p1, const double *p2, const double *p3, const double *p4) {
  const int sign = exact_insphere_filter(p0, p1, p2, p3, p4);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1[0]), exact_bits(&p1[1]), exact_bits(&p1[2]), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3[0]), exact_bits(&p3[1]), exact_bits(&p3[2]), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2])};
  return exact_sign(exact_insphere_close_call(words, 1));
}

EXACT_INLINE int exact_inspheref(const float *p0, const float *p1, const float *p2, const float *p3, const float *p4) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2], p4[0], p4[1], p4[2]};
  double x[15];
  exact_widen(x, narrow, 15);
  return exact_insphere(x + 0, x + 3, x + 6, x + 9, x + 12);
}

EXACT_INLINE int exact_inspheref_filter(const float *p0, const float *p1, const float *p2, const float *p3, const float *p4) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1[0], p1[1], p1[2], p2[0], p2[1], p2[2], p3[0], p3[1], p3[2], p4[0], p4[1], p4[2]};
  double x[15];
  exact_widen(x, narrow, 15);
  return exact_insphere_filter(x + 0, x + 3, x + 6, x + 9, x + 12);
}

/* ==== power_test2d(a, a_weight, b, b_weight, c, c_weight, d, d_weight) ==== */

#define EXACT_STEPS_power_test2d(STAGE) \
  STAGE(ONE, one, 0, 0) \
  STAGE(DIFFERENCE, v0, 0, 9) /* ax - dx */ \
  STAGE(MULTIPLY, v1, v0, v0) \
  STAGE(DIFFERENCE, v2, 1, 10) /* ay - dy */ \
  STAGE(MULTIPLY, v3, v2, v2) \
  STAGE(ADD, v4, v1, v3) \
  STAGE(DIFFERENCE, v5, 2, 11) /* aw - dw */ \
  STAGE(MULTIPLY, v6_0, v5, one) \
  STAGE(SUBTRACT, v6, v4, v6_0) \
  STAGE(DIFFERENCE, v7, 3, 9) /* bx - dx */ \
  STAGE(DIFFERENCE, v8, 7, 10) /* cy - dy */ \
  STAGE(MULTIPLY, v9, v7, v8) \
  STAGE(DIFFERENCE, v10, 4, 10) /* by - dy */ \
  STAGE(DIFFERENCE, v11, 6, 9) /* cx - dx */ \
  STAGE(MULTIPLY, v12, v10, v11) \
  STAGE(SUBTRACT, v13, v9, v12) \
  STAGE(MULTIPLY, v14, v6, v13) \
  STAGE(MULTIPLY, v15, v7, v7) \
  STAGE(MULTIPLY, v16, v10, v10) \
  STAGE(ADD, v17, v15, v16) \
  STAGE(DIFFERENCE, v18, 5, 11) /* bw - dw */ \
  STAGE(MULTIPLY, v19_0, v18, one) \
  STAGE(SUBTRACT, v19, v17, v19_0) \
  STAGE(MULTIPLY, v20, v0, v8) \
  STAGE(MULTIPLY, v21, v2, v11) \
  STAGE(SUBTRACT, v22, v20, v21) \
  STAGE(MULTIPLY, v23, v19, v22) \
  STAGE(SUBTRACT, v24, v14, v23) \
  STAGE(MULTIPLY, v25, v11, v11) \
  STAGE(MULTIPLY, v26, v8, v8) \
  STAGE(ADD, v27, v25, v26) \
  STAGE(DIFFERENCE, v28, 8, 11) /* cw - dw */ \
  STAGE(MULTIPLY, v29_0, v28, one) \
  STAGE(SUBTRACT, v29, v27, v29_0) \
  STAGE(MULTIPLY, v30, v0, v10) \
  STAGE(MULTIPLY, v31, v2, v7) \
  STAGE(SUBTRACT, v32, v30, v31) \
  STAGE(MULTIPLY, v33, v29, v32) \
  STAGE(ADD, result, v24, v33)

EXACT_INLINE int exact_power_test2d_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_power_test2d(EXACT_FILTER)
  return exact_accept(bits, result, 4.246603069191224e-15 * result_size + 1.3068663243462603e-191, leaves, 125);
}

EXACT_INLINE exact_word exact_power_test2d_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_power_test2d(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 4 * k) : EXACT_DO(exact_near, (result, 4 * k, 4 * unit));
}

EXACT_CALLED exact_word exact_power_test2d_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "+AADH-AADK-AAEG+AAEJ+AAGK-AAHJ-ADDH+ADDK-AEEH+AEEK+AEGG+AEHH-AEI-AEJJ-AEKK+AEL+AFH-AFK-AGGK-AHHK+AHJJ",
    "+AHKK-AHL+AIK+BBDH-BBDK-BBEG+BBEJ+BBGK-BBHJ+BDDG-BDDJ-BDGG-BDHH+BDI+BDJJ+BDKK-BDL+BEEG-BEEJ-BFG+BFJ",
    "+BGGJ-BGJJ-BGKK+BGL+BHHJ-BIJ-CDH+CDK+CEG-CEJ-CGK+CHJ-DDGK+DDHJ+DGGK+DHHK-DHJJ-DHKK+DHL-DIK-EEGK+EEHJ",
    "-EGGJ+EGJJ+EGKK-EGL-EHHJ+EIJ+FGK-FHJ;"};
  exact_word sum[8], term[8];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 8);
}

EXACT_CALLED exact_word exact_power_test2d_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 12, 1, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_power_test2d_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_power_test2d_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_power_test2d_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_power_test2d_in_monomials(x);
}

EXACT_INLINE exact_word exact_power_test2d_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_power_test2d(EXACT_ZEROS)
  return !exact_are_finite(x, 12) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_power_test2d_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_power_test2d_near(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7) {
  const double x[] = {p0[0], p0[1], p1, p2[0], p2[1], p3, p4[0], p4[1], p5, p6[0], p6[1], p7};
  exact_word bits;
  if (EXACT_LIKELY(exact_power_test2d_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p7)};
  return exact_power_test2d_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_power_test2d_filter(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7) {
  const double x[] = {p0[0], p0[1], p1, p2[0], p2[1], p3, p4[0], p4[1], p5, p6[0], p6[1], p7};
  exact_word bits;
  return exact_power_test2d_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_power_test2d(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7) {
  const int sign = exact_power_test2d_filter(p0, p1, p2, p3, p4, p5, p6, p7);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p7)};
  return exact_sign(exact_power_test2d_close_call(words, 1));
}

EXACT_INLINE int exact_power_test2df(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7) {
  const float narrow[] = {p0[0], p0[1], p1, p2[0], p2[1], p3, p4[0], p4[1], p5, p6[0], p6[1], p7};
  double x[12];
  exact_widen(x, narrow, 12);
  return exact_power_test2d(x + 0, x[2], x + 3, x[5], x + 6, x[8], x + 9, x[11]);
}

EXACT_INLINE int exact_power_test2df_filter(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7) {
  const float narrow[] = {p0[0], p0[1], p1, p2[0], p2[1], p3, p4[0], p4[1], p5, p6[0], p6[1], p7};
  double x[12];
  exact_widen(x, narrow, 12);
  return exact_power_test2d_filter(x + 0, x[2], x + 3, x[5], x + 6, x[8], x + 9, x[11]);
}

/* ==== power_test3d(a, a_weight, b, b_weight, c, c_weight, d, d_weight, e, e_weight) ==== */

#define EXACT_STEPS_power_test3d(STAGE) \
  STAGE(ONE, one, 0, 0) \
  STAGE(DIFFERENCE, v0, 12, 16) /* dx - ex */ \
  STAGE(MULTIPLY, v1, v0, v0) \
  STAGE(DIFFERENCE, v2, 13, 17) /* dy - ey */ \
  STAGE(MULTIPLY, v3, v2, v2) \
  STAGE(ADD, v4, v1, v3) \
  STAGE(DIFFERENCE, v5, 14, 18) /* dz - ez */ \
  STAGE(MULTIPLY, v6, v5, v5) \
  STAGE(ADD, v7, v4, v6) \
  STAGE(DIFFERENCE, v8, 15, 19) /* dw - ew */ \
  STAGE(MULTIPLY, v9_0, v8, one) \
  STAGE(SUBTRACT, v9, v7, v9_0) \
  STAGE(DIFFERENCE, v10, 2, 18) /* az - ez */ \
  STAGE(DIFFERENCE, v11, 4, 16) /* bx - ex */ \
  STAGE(DIFFERENCE, v12, 9, 17) /* cy - ey */ \
  STAGE(MULTIPLY, v13, v11, v12) \
  STAGE(DIFFERENCE, v14, 5, 17) /* by - ey */ \
  STAGE(DIFFERENCE, v15, 8, 16) /* cx - ex */ \
  STAGE(MULTIPLY, v16, v14, v15) \
  STAGE(SUBTRACT, v17, v13, v16) \
  STAGE(MULTIPLY, v18, v10, v17) \
  STAGE(DIFFERENCE, v19, 6, 18) /* bz - ez */ \
  STAGE(DIFFERENCE, v20, 0, 16) /* ax - ex */ \
  STAGE(MULTIPLY, v21, v20, v12) \
  STAGE(DIFFERENCE, v22, 1, 17) /* ay - ey */ \
  STAGE(MULTIPLY, v23, v22, v15) \
  STAGE(SUBTRACT, v24, v21, v23) \
  STAGE(MULTIPLY, v25, v19, v24) \
  STAGE(SUBTRACT, v26, v18, v25) \
  STAGE(DIFFERENCE, v27, 10, 18) /* cz - ez */ \
  STAGE(MULTIPLY, v28, v20, v14) \
  STAGE(MULTIPLY, v29, v22, v11) \
  STAGE(SUBTRACT, v30, v28, v29) \
  STAGE(MULTIPLY, v31, v27, v30) \
  STAGE(ADD, v32, v26, v31) \
  STAGE(MULTIPLY, v33, v9, v32) \
  STAGE(MULTIPLY, v34, v15, v15) \
  STAGE(MULTIPLY, v35, v12, v12) \
  STAGE(ADD, v36, v34, v35) \
  STAGE(MULTIPLY, v37, v27, v27) \
  STAGE(ADD, v38, v36, v37) \
  STAGE(DIFFERENCE, v39, 11, 19) /* cw - ew */ \
  STAGE(MULTIPLY, v40_0, v39, one) \
  STAGE(SUBTRACT, v40, v38, v40_0) \
  STAGE(MULTIPLY, v41, v11, v2) \
  STAGE(MULTIPLY, v42, v14, v0) \
  STAGE(SUBTRACT, v43, v41, v42) \
  STAGE(MULTIPLY, v44, v10, v43) \
  STAGE(MULTIPLY, v45, v20, v2) \
  STAGE(MULTIPLY, v46, v22, v0) \
  STAGE(SUBTRACT, v47, v45, v46) \
  STAGE(MULTIPLY, v48, v19, v47) \
  STAGE(SUBTRACT, v49, v44, v48) \
  STAGE(MULTIPLY, v50, v5, v30) \
  STAGE(ADD, v51, v49, v50) \
  STAGE(MULTIPLY, v52, v40, v51) \
  STAGE(SUBTRACT, v53, v33, v52) \
  STAGE(MULTIPLY, v54, v11, v11) \
  STAGE(MULTIPLY, v55, v14, v14) \
  STAGE(ADD, v56, v54, v55) \
  STAGE(MULTIPLY, v57, v19, v19) \
  STAGE(ADD, v58, v56, v57) \
  STAGE(DIFFERENCE, v59, 7, 19) /* bw - ew */ \
  STAGE(MULTIPLY, v60_0, v59, one) \
  STAGE(SUBTRACT, v60, v58, v60_0) \
  STAGE(MULTIPLY, v61, v15, v2) \
  STAGE(MULTIPLY, v62, v12, v0) \
  STAGE(SUBTRACT, v63, v61, v62) \
  STAGE(MULTIPLY, v64, v10, v63) \
  STAGE(MULTIPLY, v65, v27, v47) \
  STAGE(SUBTRACT, v66, v64, v65) \
  STAGE(MULTIPLY, v67, v5, v24) \
  STAGE(ADD, v68, v66, v67) \
  STAGE(MULTIPLY, v69, v60, v68) \
  STAGE(MULTIPLY, v70, v20, v20) \
  STAGE(MULTIPLY, v71, v22, v22) \
  STAGE(ADD, v72, v70, v71) \
  STAGE(MULTIPLY, v73, v10, v10) \
  STAGE(ADD, v74, v72, v73) \
  STAGE(DIFFERENCE, v75, 3, 19) /* aw - ew */ \
  STAGE(MULTIPLY, v76_0, v75, one) \
  STAGE(SUBTRACT, v76, v74, v76_0) \
  STAGE(MULTIPLY, v77, v19, v63) \
  STAGE(MULTIPLY, v78, v27, v43) \
  STAGE(SUBTRACT, v79, v77, v78) \
  STAGE(MULTIPLY, v80, v5, v17) \
  STAGE(ADD, v81, v79, v80) \
  STAGE(MULTIPLY, v82, v76, v81) \
  STAGE(SUBTRACT, v83, v69, v82) \
  STAGE(ADD, result, v53, v83)

EXACT_INLINE int exact_power_test3d_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_power_test3d(EXACT_FILTER)
  return exact_accept(bits, result, 1.0380585280245214e-14 * result_size + 7.722216364618006e-183, leaves, 100);
}

EXACT_INLINE exact_word exact_power_test3d_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_power_test3d(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 5 * k) : EXACT_DO(exact_near, (result, 5 * k, 5 * unit));
}

EXACT_CALLED exact_word exact_power_test3d_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "-AAEJO+AAEJS+AAEKN-AAEKR-AAENS+AAEOR+AAFIO-AAFIS-AAFKM+AAFKQ+AAFMS-AAFOQ-AAGIN+AAGIR+AAGJM-AAGJQ-AAGMR",
    "+AAGNQ+AAINS-AAIOR-AAJMS+AAJOQ+AAKMR-AAKNQ+AEEJO-AEEJS-AEEKN+AEEKR+AEENS-AEEOR+AFFJO-AFFJS-AFFKN+AFFKR",
    "+AFFNS-AFFOR-AFIIO+AFIIS-AFJJO+AFJJS-AFKKO+AFKKS+AFKMM+AFKNN+AFKOO-AFKP-AFKQQ-AFKRR-AFKSS+AFKT+AFLO",
    "-AFLS-AFMMS-AFNNS-AFOOS+AFOQQ+AFORR+AFOSS-AFOT+AFPS+AGGJO-AGGJS-AGGKN+AGGKR+AGGNS-AGGOR+AGIIN-AGIIR",
    "+AGJJN-AGJJR-AGJMM-AGJNN-AGJOO+AGJP+AGJQQ+AGJRR+AGJSS-AGJT+AGKKN-AGKKR-AGLN+AGLR+AGMMR+AGNNR-AGNQQ",
    "-AGNRR-AGNSS+AGNT+AGOOR-AGPR-AHJO+AHJS+AHKN-AHKR-AHNS+AHOR-AIINS+AIIOR-AJJNS+AJJOR+AJMMS+AJNNS+AJOOS",
    "-AJOQQ-AJORR-AJOSS+AJOT-AJPS-AKKNS+AKKOR-AKMMR-AKNNR+AKNQQ+AKNRR+AKNSS-AKNT-AKOOR+AKPR+ALNS-ALOR-BBEJO",
    "+BBEJS+BBEKN-BBEKR-BBENS+BBEOR+BBFIO-BBFIS-BBFKM+BBFKQ+BBFMS-BBFOQ-BBGIN+BBGIR+BBGJM-BBGJQ-BBGMR+BBGNQ",
    "+BBINS-BBIOR-BBJMS+BBJOQ+BBKMR-BBKNQ-BEEIO+BEEIS+BEEKM-BEEKQ-BEEMS+BEEOQ+BEIIO-BEIIS+BEJJO-BEJJS+BEKKO",
    "-BEKKS-BEKMM-BEKNN-BEKOO+BEKP+BEKQQ+BEKRR+BEKSS-BEKT-BELO+BELS+BEMMS+BENNS+BEOOS-BEOQQ-BEORR-BEOSS",
    "+BEOT-BEPS-BFFIO+BFFIS+BFFKM-BFFKQ-BFFMS+BFFOQ-BGGIO+BGGIS+BGGKM-BGGKQ-BGGMS+BGGOQ-BGIIM+BGIIQ+BGIMM",
    "+BGINN+BGIOO-BGIP-BGIQQ-BGIRR-BGISS+BGIT-BGJJM+BGJJQ-BGKKM+BGKKQ+BGLM-BGLQ-BGMMQ+BGMQQ+BGMRR+BGMSS",
    "-BGMT-BGNNQ-BGOOQ+BGPQ+BHIO-BHIS-BHKM+BHKQ+BHMS-BHOQ+BIIMS-BIIOQ-BIMMS-BINNS-BIOOS+BIOQQ+BIORR+BIOSS",
    "-BIOT+BIPS+BJJMS-BJJOQ+BKKMS-BKKOQ+BKMMQ-BKMQQ-BKMRR-BKMSS+BKMT+BKNNQ+BKOOQ-BKPQ-BLMS+BLOQ-CCEJO+CCEJS",
    "+CCEKN-CCEKR-CCENS+CCEOR+CCFIO-CCFIS-CCFKM+CCFKQ+CCFMS-CCFOQ-CCGIN+CCGIR+CCGJM-CCGJQ-CCGMR+CCGNQ+CCINS",
    "-CCIOR-CCJMS+CCJOQ+CCKMR-CCKNQ+CEEIN-CEEIR-CEEJM+CEEJQ+CEEMR-CEENQ-CEIIN+CEIIR-CEJJN+CEJJR+CEJMM+CEJNN",
    "+CEJOO-CEJP-CEJQQ-CEJRR-CEJSS+CEJT-CEKKN+CEKKR+CELN-CELR-CEMMR-CENNR+CENQQ+CENRR+CENSS-CENT-CEOOR+CEPR",
    "+CFFIN-CFFIR-CFFJM+CFFJQ+CFFMR-CFFNQ+CFIIM-CFIIQ-CFIMM-CFINN-CFIOO+CFIP+CFIQQ+CFIRR+CFISS-CFIT+CFJJM",
    "-CFJJQ+CFKKM-CFKKQ-CFLM+CFLQ+CFMMQ-CFMQQ-CFMRR-CFMSS+CFMT+CFNNQ+CFOOQ-CFPQ+CGGIN-CGGIR-CGGJM+CGGJQ",
    "+CGGMR-CGGNQ-CHIN+CHIR+CHJM-CHJQ-CHMR+CHNQ-CIIMR+CIINQ+CIMMR+CINNR-CINQQ-CINRR-CINSS+CINT+CIOOR-CIPR",
    "-CJJMR+CJJNQ-CJMMQ+CJMQQ+CJMRR+CJMSS-CJMT-CJNNQ-CJOOQ+CJPQ-CKKMR+CKKNQ+CLMR-CLNQ+DEJO-DEJS-DEKN+DEKR",
    "+DENS-DEOR-DFIO+DFIS+DFKM-DFKQ-DFMS+DFOQ+DGIN-DGIR-DGJM+DGJQ+DGMR-DGNQ-DINS+DIOR+DJMS-DJOQ-DKMR+DKNQ",
    "-EEINS+EEIOR+EEJMS-EEJOQ-EEKMR+EEKNQ+EIINS-EIIOR+EJJNS-EJJOR-EJMMS-EJNNS-EJOOS+EJOQQ+EJORR+EJOSS-EJOT",
    "+EJPS+EKKNS-EKKOR+EKMMR+EKNNR-EKNQQ-EKNRR-EKNSS+EKNT+EKOOR-EKPR-ELNS+ELOR-FFINS+FFIOR+FFJMS-FFJOQ",
    "-FFKMR+FFKNQ-FIIMS+FIIOQ+FIMMS+FINNS+FIOOS-FIOQQ-FIORR-FIOSS+FIOT-FIPS-FJJMS+FJJOQ-FKKMS+FKKOQ-FKMMQ",
    "+FKMQQ+FKMRR+FKMSS-FKMT-FKNNQ-FKOOQ+FKPQ+FLMS-FLOQ-GGINS+GGIOR+GGJMS-GGJOQ-GGKMR+GGKNQ+GIIMR-GIINQ",
    "-GIMMR-GINNR+GINQQ+GINRR+GINSS-GINT-GIOOR+GIPR+GJJMR-GJJNQ+GJMMQ-GJMQQ-GJMRR-GJMSS+GJMT+GJNNQ+GJOOQ",
    "-GJPQ+GKKMR-GKKNQ-GLMR+GLNQ+HINS-HIOR-HJMS+HJOQ+HKMR-HKNQ;"};
  exact_word sum[9], term[9];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 9);
}

EXACT_CALLED exact_word exact_power_test3d_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 20, 1, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_power_test3d_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_power_test3d_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_power_test3d_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_power_test3d_in_monomials(x);
}

EXACT_INLINE exact_word exact_power_test3d_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_power_test3d(EXACT_ZEROS)
  return !exact_are_finite(x, 20) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_power_test3d_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_power_test3d_near(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const double x[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  exact_word bits;
  if (EXACT_LIKELY(exact_power_test3d_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p6[2]), exact_bits(&p7), exact_bits(&p8[0]), exact_bits(&p8[1]), exact_bits(&p8[2]), exact_bits(&p9)};
  return exact_power_test3d_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_power_test3d_filter(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const double x[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  exact_word bits;
  return exact_power_test3d_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_power_test3d(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const int sign = exact_power_test3d_filter(p0, p1, p2, p3, p4, p5, p6, p7, p8, p9);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p6[2]), exact_bits(&p7), exact_bits(&p8[0]), exact_bits(&p8[1]), exact_bits(&p8[2]), exact_bits(&p9)};
  return exact_sign(exact_power_test3d_close_call(words, 1));
}

EXACT_INLINE int exact_power_test3df(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7, const float *p8, float p9) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  double x[20];
  exact_widen(x, narrow, 20);
  return exact_power_test3d(x + 0, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19]);
}

EXACT_INLINE int exact_power_test3df_filter(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7, const float *p8, float p9) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  double x[20];
  exact_widen(x, narrow, 20);
  return exact_power_test3d_filter(x + 0, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19]);
}

/* ==== orient4d(a, a_height, b, b_height, c, c_height, d, d_height, e, e_height) ==== */

#define EXACT_STEPS_orient4d(STAGE) \
  STAGE(DIFFERENCE, v0, 15, 19) /* dh - eh */ \
  STAGE(DIFFERENCE, v1, 2, 18) /* az - ez */ \
  STAGE(DIFFERENCE, v2, 4, 16) /* bx - ex */ \
  STAGE(DIFFERENCE, v3, 9, 17) /* cy - ey */ \
  STAGE(MULTIPLY, v4, v2, v3) \
  STAGE(DIFFERENCE, v5, 5, 17) /* by - ey */ \
  STAGE(DIFFERENCE, v6, 8, 16) /* cx - ex */ \
  STAGE(MULTIPLY, v7, v5, v6) \
  STAGE(SUBTRACT, v8, v4, v7) \
  STAGE(MULTIPLY, v9, v1, v8) \
  STAGE(DIFFERENCE, v10, 6, 18) /* bz - ez */ \
  STAGE(DIFFERENCE, v11, 0, 16) /* ax - ex */ \
  STAGE(MULTIPLY, v12, v11, v3) \
  STAGE(DIFFERENCE, v13, 1, 17) /* ay - ey */ \
  STAGE(MULTIPLY, v14, v13, v6) \
  STAGE(SUBTRACT, v15, v12, v14) \
  STAGE(MULTIPLY, v16, v10, v15) \
  STAGE(SUBTRACT, v17, v9, v16) \
  STAGE(DIFFERENCE, v18, 10, 18) /* cz - ez */ \
  STAGE(MULTIPLY, v19, v11, v5) \
  STAGE(MULTIPLY, v20, v13, v2) \
  STAGE(SUBTRACT, v21, v19, v20) \
  STAGE(MULTIPLY, v22, v18, v21) \
  STAGE(ADD, v23, v17, v22) \
  STAGE(MULTIPLY, v24, v0, v23) \
  STAGE(DIFFERENCE, v25, 11, 19) /* ch - eh */ \
  STAGE(DIFFERENCE, v26, 13, 17) /* dy - ey */ \
  STAGE(MULTIPLY, v27, v2, v26) \
  STAGE(DIFFERENCE, v28, 12, 16) /* dx - ex */ \
  STAGE(MULTIPLY, v29, v5, v28) \
  STAGE(SUBTRACT, v30, v27, v29) \
  STAGE(MULTIPLY, v31, v1, v30) \
  STAGE(MULTIPLY, v32, v11, v26) \
  STAGE(MULTIPLY, v33, v13, v28) \
  STAGE(SUBTRACT, v34, v32, v33) \
  STAGE(MULTIPLY, v35, v10, v34) \
  STAGE(SUBTRACT, v36, v31, v35) \
  STAGE(DIFFERENCE, v37, 14, 18) /* dz - ez */ \
  STAGE(MULTIPLY, v38, v37, v21) \
  STAGE(ADD, v39, v36, v38) \
  STAGE(MULTIPLY, v40, v25, v39) \
  STAGE(SUBTRACT, v41, v24, v40) \
  STAGE(DIFFERENCE, v42, 7, 19) /* bh - eh */ \
  STAGE(MULTIPLY, v43, v6, v26) \
  STAGE(MULTIPLY, v44, v3, v28) \
  STAGE(SUBTRACT, v45, v43, v44) \
  STAGE(MULTIPLY, v46, v1, v45) \
  STAGE(MULTIPLY, v47, v18, v34) \
  STAGE(SUBTRACT, v48, v46, v47) \
  STAGE(MULTIPLY, v49, v37, v15) \
  STAGE(ADD, v50, v48, v49) \
  STAGE(MULTIPLY, v51, v42, v50) \
  STAGE(DIFFERENCE, v52, 3, 19) /* ah - eh */ \
  STAGE(MULTIPLY, v53, v10, v45) \
  STAGE(MULTIPLY, v54, v18, v30) \
  STAGE(SUBTRACT, v55, v53, v54) \
  STAGE(MULTIPLY, v56, v37, v8) \
  STAGE(ADD, v57, v55, v56) \
  STAGE(MULTIPLY, v58, v52, v57) \
  STAGE(SUBTRACT, v59, v51, v58) \
  STAGE(ADD, result, v41, v59)

EXACT_INLINE int exact_orient4d_in_floats(const double *x, exact_word *bits) {
  double leaves = -0.0;
  EXACT_STEPS_orient4d(EXACT_FILTER)
  return exact_accept(bits, result, 7.077671781985373e-15 * result_size + 4.175396809861008e-191, leaves, 125);
}

EXACT_INLINE exact_word exact_orient4d_in_limbs(const exact_word *x, int unit, int k, int is_long, int is_sign) {
  EXACT_STEPS_orient4d(EXACT_LIMBS)
  return is_sign ? exact_signum(result, 4 * k) : EXACT_DO(exact_near, (result, 4 * k, 4 * unit));
}

EXACT_CALLED exact_word exact_orient4d_in_monomials(const exact_word *x) {
  static const unsigned char text[][104] = {
    "+AFKP-AFKT-AFLO+AFLS+AFOT-AFPS-AGJP+AGJT+AGLN-AGLR-AGNT+AGPR+AHJO-AHJS-AHKN+AHKR+AHNS-AHOR-AJOT+AJPS",
    "+AKNT-AKPR-ALNS+ALOR-BEKP+BEKT+BELO-BELS-BEOT+BEPS+BGIP-BGIT-BGLM+BGLQ+BGMT-BGPQ-BHIO+BHIS+BHKM-BHKQ",
    "-BHMS+BHOQ+BIOT-BIPS-BKMT+BKPQ+BLMS-BLOQ+CEJP-CEJT-CELN+CELR+CENT-CEPR-CFIP+CFIT+CFLM-CFLQ-CFMT+CFPQ",
    "+CHIN-CHIR-CHJM+CHJQ+CHMR-CHNQ-CINT+CIPR+CJMT-CJPQ-CLMR+CLNQ-DEJO+DEJS+DEKN-DEKR-DENS+DEOR+DFIO-DFIS",
    "-DFKM+DFKQ+DFMS-DFOQ-DGIN+DGIR+DGJM-DGJQ-DGMR+DGNQ+DINS-DIOR-DJMS+DJOQ+DKMR-DKNQ+EJOT-EJPS-EKNT+EKPR",
    "+ELNS-ELOR-FIOT+FIPS+FKMT-FKPQ-FLMS+FLOQ+GINT-GIPR-GJMT+GJPQ+GLMR-GLNQ-HINS+HIOR+HJMS-HJOQ-HKMR+HKNQ;"};
  exact_word sum[8], term[8];
  return exact_monomials((const unsigned char *)&text, x, sum, term, 8);
}

EXACT_CALLED exact_word exact_orient4d_in_integers(const exact_word *x, int is_sign) {
  int unit;
  const int bits = exact_span(x, 20, 0, &unit) + 3;
  if (bits <= 64 && EXACT_FIRST_STAGE <= 2) return exact_orient4d_in_limbs(x, unit, 1, 0, is_sign);
  if (bits <= 128 && EXACT_FIRST_STAGE <= 3) return exact_orient4d_in_limbs(x, unit, 2, 0, is_sign);
  if (EXACT_MOST_LIMBS > 2 && bits <= 64 * EXACT_MOST_LIMBS && EXACT_FIRST_STAGE <= 4)
    return exact_orient4d_in_limbs(x, unit, bits > 192 ? (bits + 63) / 64 : 3, 1, is_sign);
  return exact_orient4d_in_monomials(x);
}

EXACT_INLINE exact_word exact_orient4d_close_call(const exact_word *x, int is_sign) {
  EXACT_STEPS_orient4d(EXACT_ZEROS)
  return !exact_are_finite(x, 20) ? EXACT_NAN : result && EXACT_FIRST_STAGE <= 1 ? 0 : exact_orient4d_in_integers(x, is_sign);
}

/* The bits of a float with the formula's sign, that is near its value. */
EXACT_INLINE exact_word exact_orient4d_near(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const double x[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  exact_word bits;
  if (EXACT_LIKELY(exact_orient4d_in_floats(x, &bits))) return bits;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p6[2]), exact_bits(&p7), exact_bits(&p8[0]), exact_bits(&p8[1]), exact_bits(&p8[2]), exact_bits(&p9)};
  return exact_orient4d_close_call(words, 0);
}

/* -1, 1, or EXACT_UNSURE. */
EXACT_INLINE int exact_orient4d_filter(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const double x[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  exact_word bits;
  return exact_orient4d_in_floats(x, &bits) ? (bits >> 63 ? -1 : 1) : EXACT_UNSURE;
}

/* -1, 0, 1, or EXACT_NOT_FINITE. */
EXACT_INLINE int exact_orient4d(const double *p0, double p1, const double *p2, double p3, const double *p4, double p5, const double *p6, double p7, const double *p8, double p9) {
  const int sign = exact_orient4d_filter(p0, p1, p2, p3, p4, p5, p6, p7, p8, p9);
  if (EXACT_LIKELY(sign != EXACT_UNSURE)) return sign;
  const exact_word words[] = {exact_bits(&p0[0]), exact_bits(&p0[1]), exact_bits(&p0[2]), exact_bits(&p1), exact_bits(&p2[0]), exact_bits(&p2[1]), exact_bits(&p2[2]), exact_bits(&p3), exact_bits(&p4[0]), exact_bits(&p4[1]), exact_bits(&p4[2]), exact_bits(&p5), exact_bits(&p6[0]), exact_bits(&p6[1]), exact_bits(&p6[2]), exact_bits(&p7), exact_bits(&p8[0]), exact_bits(&p8[1]), exact_bits(&p8[2]), exact_bits(&p9)};
  return exact_sign(exact_orient4d_close_call(words, 1));
}

EXACT_INLINE int exact_orient4df(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7, const float *p8, float p9) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  double x[20];
  exact_widen(x, narrow, 20);
  return exact_orient4d(x + 0, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19]);
}

EXACT_INLINE int exact_orient4df_filter(const float *p0, float p1, const float *p2, float p3, const float *p4, float p5, const float *p6, float p7, const float *p8, float p9) {
  const float narrow[] = {p0[0], p0[1], p0[2], p1, p2[0], p2[1], p2[2], p3, p4[0], p4[1], p4[2], p5, p6[0], p6[1], p6[2], p7, p8[0], p8[1], p8[2], p9};
  double x[20];
  exact_widen(x, narrow, 20);
  return exact_orient4d_filter(x + 0, x[3], x + 4, x[7], x + 8, x[11], x + 12, x[15], x + 16, x[19]);
}

#endif

/* ==== The names of predicates.c, for the program's own REAL ====
 *
 * Each gives a value near the determinant with its true sign, which is never subnormal or infinite, or NaN. */
#if defined(EXACT_CLASSIC) && !defined(EXACT_CLASSIC_FORMS)

#if defined(SINGLE) && !defined(REAL)
#define REAL float
#elif !defined(REAL)
#define REAL double
#endif

typedef char exact_REAL_must_be_float_or_double[sizeof(REAL) <= sizeof(double) ? 1 : -1];

/* The pointer is to REAL. */
EXACT_INLINE const double *exact_doubles(const void *point, int dimension, double *room) {
  if (sizeof(REAL) == sizeof(double)) return (const double *)point;
  exact_widen(room, (const float *)point, dimension);
  return room;
}

/* A float's exponent is 896 less than a double's, and its significand 29 bits shorter. */
EXACT_INLINE REAL exact_real(exact_word bits) {
  union { float value; unsigned bits; } narrow;
  const exact_word size = (bits & ~EXACT_SIGN_BIT) >> 29, least = 897ull << 23, most = (1151ull << 23) - 1;
  if (sizeof(REAL) == sizeof(double)) return (REAL)exact_of_bits(bits);
  narrow.bits = (unsigned)((size < least ? least : size > most ? most : size) - (896ull << 23)) | (unsigned)(bits >> 63) << 31;
  narrow.bits = bits == EXACT_NAN ? 0x7fc00000 : bits ? narrow.bits : 0;
  return (REAL)narrow.value;
}

#define EXACT_AT(point, dimension) exact_doubles(point, dimension, room_##point)
#define EXACT_HEIGHT(point) *exact_doubles(&point##h, 1, room_##point + 3)

/* P is the type of a point. */
#define EXACT_CLASSIC_NAMES(P, suffix) \
  REAL orient2d##suffix(P a, P b, P c) { \
    double room_a[2], room_b[2], room_c[2]; \
    return exact_real(exact_orient2d_near(EXACT_AT(a, 2), EXACT_AT(b, 2), EXACT_AT(c, 2))); \
  } \
  REAL orient3d##suffix(P a, P b, P c, P d) { \
    double room_a[3], room_b[3], room_c[3], room_d[3]; \
    return exact_real(exact_orient3d_near(EXACT_AT(a, 3), EXACT_AT(b, 3), EXACT_AT(c, 3), EXACT_AT(d, 3))); \
  } \
  REAL incircle##suffix(P a, P b, P c, P d) { \
    double room_a[2], room_b[2], room_c[2], room_d[2]; \
    return exact_real(exact_incircle_near(EXACT_AT(a, 2), EXACT_AT(b, 2), EXACT_AT(c, 2), EXACT_AT(d, 2))); \
  } \
  REAL insphere##suffix(P a, P b, P c, P d, P e) { \
    double room_a[3], room_b[3], room_c[3], room_d[3], room_e[3]; \
    return exact_real(exact_insphere_near(EXACT_AT(a, 3), EXACT_AT(b, 3), EXACT_AT(c, 3), EXACT_AT(d, 3), EXACT_AT(e, 3))); \
  } \
  REAL orient4d##suffix(P a, P b, P c, P d, P e, REAL ah, REAL bh, REAL ch, REAL dh, REAL eh) { \
    double room_a[4], room_b[4], room_c[4], room_d[4], room_e[4]; \
    return exact_real(exact_orient4d_near(EXACT_AT(a, 3), EXACT_HEIGHT(a), EXACT_AT(b, 3), EXACT_HEIGHT(b), EXACT_AT(c, 3), \
                                          EXACT_HEIGHT(c), EXACT_AT(d, 3), EXACT_HEIGHT(d), EXACT_AT(e, 3), EXACT_HEIGHT(e))); \
  }

#define EXACT_CLASSIC_FORMS(P) \
  EXACT_CLASSIC_NAMES(P, ) EXACT_CLASSIC_NAMES(P, fast) EXACT_CLASSIC_NAMES(P, exact) EXACT_CLASSIC_NAMES(P, slow)

EXACT_CLASSIC_FORMS(REAL *)

/* There is nothing to set up. Some programs use the result as the unit roundoff. */
REAL exactinit(void) { return exact_real((sizeof(REAL) == sizeof(double) ? 1023ull - 53 : 1023ull - 24) << 52); }

#ifdef __cplusplus
EXACT_CLASSIC_FORMS(const REAL *)

/* TetGen's form, and gmsh's two. */
void exactinit(int, int, int, REAL, REAL, REAL) {}
REAL exactinit(int, REAL, REAL, REAL) { return exactinit(); }
REAL exactinit(REAL, REAL, REAL) { return exactinit(); }
#endif

#endif
