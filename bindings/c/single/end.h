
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
