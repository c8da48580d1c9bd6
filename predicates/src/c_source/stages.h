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
