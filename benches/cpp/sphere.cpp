// The questions of `table/sphere.rs`, in S2.

#include <cstdint>
#include <s2/s2edge_crossings.h>
#include <s2/s2loop.h>
#include <s2/s2predicates.h>

extern "C" {
void s2_ask(int question, const S2Point* p, size_t count, int8_t* answers) {
  for (size_t i = 0; i < count; ++i, p += 4) {
    if (question == 0) answers[i] = s2pred::Sign(p[0], p[1], p[2]);
    if (question == 1) answers[i] = -s2pred::CompareDistances(p[0], p[1], p[2]);
    if (question == 2) answers[i] = S2::CrossingSign(p[0], p[1], p[2], p[3]) >= 0;
  }
}

S2Loop* s2_loop(const S2Point* ring, size_t count) { return new S2Loop(std::vector<S2Point>(ring, ring + count)); }

void s2_contains(const S2Loop* loop, const S2Point* p, size_t count, int8_t* answers) {
  for (size_t i = 0; i < count; ++i, p += 4) answers[i] = loop->Contains(*p);
}

void s2_drop_loop(S2Loop* loop) { delete loop; }
}
