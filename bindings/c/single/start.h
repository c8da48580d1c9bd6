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

