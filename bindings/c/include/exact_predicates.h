/* Geometric predicates with the true sign for every finite input.
 *
 * A point is two or three doubles in a row, never floats. Every function may be called from any thread.
 * On x86-64 and AArch64 it is right in any rounding or flush mode, and leaves that mode as it was.
 *
 * The functions of predicates.c give a double with the true sign, near the determinant. It is NaN if
 * a coordinate is NaN or infinite, or a pointer is null, and it is never subnormal. The forms with a
 * suffix give the same values.
 *
 * The ep_ functions give a status. A batch stops at the first query that has no sign. Unless `done`
 * is null, it gets the number of signs stored, which is then that query's index.
 */

#ifndef EXACT_PREDICATES_H
#define EXACT_PREDICATES_H

#include <stddef.h>
#include <stdint.h>

/* C only warns if it is given floats for doubles, and half of the signs are then wrong. A transparent
 * union is passed like its member, but makes that an error. As a system header, we may use it under -pedantic. */
#if defined(__GNUC__) && !defined(__cplusplus)
#pragma GCC system_header
typedef union {
  const double *doubles;
} EpPointerToDoubles __attribute__((__transparent_union__));
#define EP_DOUBLES EpPointerToDoubles
#else
#define EP_DOUBLES const double *
#endif

/* Whether there is a sign, and if not, why. */
typedef enum {
  EP_STATUS_OK = 0,
  /* A coordinate is NaN or infinite. */
  EP_STATUS_NOT_FINITE = 1,
  /* A pointer that is needed is null. */
  EP_STATUS_NULL_POINTER = 2,
  /* The floating-point mode of this thread is not the default. */
  EP_STATUS_BAD_ENVIRONMENT = 3,
} EpStatus;

#ifdef __cplusplus
extern "C" {
#endif

/* Gives the unit roundoff, 2^-53. There is no state to set up. */
double exactinit(void);

/* Positive if a, b, c turn counterclockwise. */
double orient2d(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c);
double orient2dfast(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c);
double orient2dexact(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c);
double orient2dslow(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c);

/* Positive if d is below the plane in which a, b, c look counterclockwise from above. */
double orient3d(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double orient3dfast(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double orient3dexact(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double orient3dslow(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);

/* Positive if d is inside the circle through counterclockwise a, b, c. */
double incircle(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double incirclefast(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double incircleexact(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);
double incircleslow(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d);

/* Positive if e is inside the sphere through a, b, c, d, whose orient3d is positive. */
double insphere(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e);
double inspherefast(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e);
double insphereexact(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e);
double insphereslow(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e);

/* insphere, with the heights of the lifted points given. */
double orient4d(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e,
    double ah, double bh, double ch, double dh, double eh);
double orient4dexact(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e,
    double ah, double bh, double ch, double dh, double eh);

/* Whether this thread rounds once, to nearest, with gradual underflow. Our functions need that
 * only on processors other than x86-64 and AArch64. */
EpStatus ep_check_environment(void);

/* Each stores the sign of its predicate: -1, 0 or 1. */
EpStatus ep_orient2d(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, int8_t *sign);
EpStatus ep_orient3d(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, int8_t *sign);
EpStatus ep_incircle(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, int8_t *sign);
EpStatus ep_insphere(EP_DOUBLES a, EP_DOUBLES b, EP_DOUBLES c, EP_DOUBLES d, EP_DOUBLES e, int8_t *sign);

/* The same for `count` queries, each of 6, 12, 8 or 15 doubles in a row. */
EpStatus ep_orient2d_batch(EP_DOUBLES queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_orient3d_batch(EP_DOUBLES queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_incircle_batch(EP_DOUBLES queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_insphere_batch(EP_DOUBLES queries, size_t count, int8_t *signs, size_t *done);

#ifdef __cplusplus
}
#endif

#undef EP_DOUBLES

#endif
