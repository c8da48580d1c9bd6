/* Geometric predicates with the true sign for every finite input.
 *
 * A point is two or three doubles in a row, never floats. Every function may be called from any thread.
 *
 * The functions of predicates.c give a double with the true sign, near the determinant. It is NaN if
 * a coordinate is NaN or infinite, or a pointer is null. The forms with a suffix give the same values.
 *
 * The ep_ functions give a status. A batch stops at the first query that has no sign. Unless `done`
 * is null, it gets the number of signs stored, which is then that query's index.
 */

#ifndef EXACT_PREDICATES_H
#define EXACT_PREDICATES_H

#include <stddef.h>
#include <stdint.h>

/* Whether there is a sign, and if not, why. */
typedef enum {
  EP_STATUS_OK = 0,
  /* A coordinate is NaN or infinite. */
  EP_STATUS_NOT_FINITE = 1,
  /* A pointer that is needed is null. */
  EP_STATUS_NULL_POINTER = 2,
  /* The floating-point mode of this thread breaks exact arithmetic. */
  EP_STATUS_BAD_ENVIRONMENT = 3,
} EpStatus;

#ifdef __cplusplus
extern "C" {
#endif

/* Does nothing: there is no state to set up. */
void exactinit(void);

/* Positive if a, b, c turn counterclockwise. */
double orient2d(const double *a, const double *b, const double *c);
double orient2dfast(const double *a, const double *b, const double *c);
double orient2dexact(const double *a, const double *b, const double *c);
double orient2dslow(const double *a, const double *b, const double *c);

/* Positive if d is below the plane in which a, b, c look counterclockwise from above. */
double orient3d(const double *a, const double *b, const double *c, const double *d);
double orient3dfast(const double *a, const double *b, const double *c, const double *d);
double orient3dexact(const double *a, const double *b, const double *c, const double *d);
double orient3dslow(const double *a, const double *b, const double *c, const double *d);

/* Positive if d is inside the circle through counterclockwise a, b, c. */
double incircle(const double *a, const double *b, const double *c, const double *d);
double incirclefast(const double *a, const double *b, const double *c, const double *d);
double incircleexact(const double *a, const double *b, const double *c, const double *d);
double incircleslow(const double *a, const double *b, const double *c, const double *d);

/* Positive if e is inside the sphere through a, b, c, d, whose orient3d is positive. */
double insphere(const double *a, const double *b, const double *c, const double *d, const double *e);
double inspherefast(const double *a, const double *b, const double *c, const double *d, const double *e);
double insphereexact(const double *a, const double *b, const double *c, const double *d, const double *e);
double insphereslow(const double *a, const double *b, const double *c, const double *d, const double *e);

/* insphere, with the heights of the lifted points given. */
double orient4d(const double *a, const double *b, const double *c, const double *d, const double *e,
    double ah, double bh, double ch, double dh, double eh);
double orient4dexact(const double *a, const double *b, const double *c, const double *d, const double *e,
    double ah, double bh, double ch, double dh, double eh);

/* Whether this thread rounds once, to nearest, with gradual underflow. Otherwise no result can be
 * trusted. Linking with -ffast-math is the usual cause. */
EpStatus ep_check_environment(void);

/* Each stores the sign of its predicate: -1, 0 or 1. */
EpStatus ep_orient2d(const double *a, const double *b, const double *c, int8_t *sign);
EpStatus ep_orient3d(const double *a, const double *b, const double *c, const double *d, int8_t *sign);
EpStatus ep_incircle(const double *a, const double *b, const double *c, const double *d, int8_t *sign);
EpStatus ep_insphere(const double *a, const double *b, const double *c, const double *d, const double *e, int8_t *sign);

/* The same for `count` queries, each of 6, 12, 8 or 15 doubles in a row. */
EpStatus ep_orient2d_batch(const double *queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_orient3d_batch(const double *queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_incircle_batch(const double *queries, size_t count, int8_t *signs, size_t *done);
EpStatus ep_insphere_batch(const double *queries, size_t count, int8_t *signs, size_t *done);

#ifdef __cplusplus
}
#endif

#endif
