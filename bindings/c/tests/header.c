/* The header's own functions. This is compiled as C99 and as C++. */
#include "modes.h"
#include <assert.h>
#include <exact_predicates.h>
#include <math.h>
#include <string.h>

enum { COUNT = 2500, BAD = 2100 };
static double queries[COUNT * 15];
static int8_t signs[COUNT], again[COUNT];

typedef EpStatus (*Batch)(const double *, size_t, int8_t *, size_t *);

static EpStatus single(int which, const double *q, int8_t *sign) {
  if (which == 0) return ep_orient2d(q, q + 2, q + 4, sign);
  if (which == 1) return ep_orient3d(q, q + 3, q + 6, q + 9, sign);
  if (which == 2) return ep_incircle(q, q + 2, q + 4, q + 6, sign);
  return ep_insphere(q, q + 3, q + 6, q + 9, q + 12, sign);
}

static double value(int which, const double *q) {
  if (which == 0) return orient2d(q, q + 2, q + 4);
  if (which == 1) return orient3d(q, q + 3, q + 6, q + 9);
  if (which == 2) return incircle(q, q + 2, q + 4, q + 6);
  return insphere(q, q + 3, q + 6, q + 9, q + 12);
}

int main(void) {
  const Batch batches[] = {ep_orient2d_batch, ep_orient3d_batch, ep_incircle_batch, ep_insphere_batch};
  const int lengths[] = {6, 12, 8, 15};
  const double steps[] = {0.1, 1e-70, 1e-105, 1e-160, 3e-320, 1e300};
  /* The functions have their plain types, whatever the header does to refuse floats. */
  double (*const plain)(const double *, const double *, const double *) = orient2d;
  assert(plain(steps, steps, steps) == 0);
  for (int which = 0; which < 4; ++which) {
    uint32_t state = 1;
    size_t done = 0;
    int8_t sign = 0;
    for (int scale = 0; scale < 6; ++scale) {
      for (int i = 0; i < COUNT * 15; ++i) queries[i] = steps[scale] * (3 + ((state = state * 69069 + 1) >> 30));
      assert(batches[which](queries, COUNT, signs, &done) == EP_STATUS_OK && done == COUNT);
      assert(memchr(signs, 0, COUNT) && memchr(signs, 1, COUNT));
      for (int mode = 0; mode < MODES; ++mode) {
        set_mode(mode);
        const unsigned long before = mode_register();
        assert(batches[which](queries, COUNT, again, NULL) == EP_STATUS_OK && !memcmp(signs, again, COUNT));
        for (int i = 0; i < COUNT / 5; ++i) {
          const double *query = queries + i * lengths[which], near = value(which, query);
          assert(single(which, query, &sign) == EP_STATUS_OK);
          assert(sign == signs[i] && sign == (near > 0) - (near < 0));
        }
        assert(mode_register() == before);
      }
      set_mode(0);
    }
    queries[BAD * lengths[which] + 1] = NAN;
    memset(signs, 7, sizeof signs);
    assert(batches[which](queries, COUNT, signs, &done) == EP_STATUS_NOT_FINITE && done == BAD);
    assert(signs[BAD - 1] != 7 && signs[BAD] == 7);
    assert(single(which, queries + BAD * lengths[which], &sign) == EP_STATUS_NOT_FINITE);
    assert(single(which, queries, NULL) == EP_STATUS_NULL_POINTER);
    assert(batches[which](NULL, 1, signs, NULL) == EP_STATUS_NULL_POINTER);
    assert(batches[which](NULL, 0, NULL, NULL) == EP_STATUS_OK);
  }
  assert(ep_check_environment() == EP_STATUS_OK);
  fesetround(FE_UPWARD);
  assert(ep_check_environment() == EP_STATUS_BAD_ENVIRONMENT);
  return 0;
}
