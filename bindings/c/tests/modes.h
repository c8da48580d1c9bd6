/* Sets each rounding and flush mode in turn, as other code in a process may. */
#include <fenv.h>

enum { MODES = 4 * 4 };

#if defined(__aarch64__)
static inline unsigned long mode_register(void) {
  unsigned long word;
  __asm__ volatile("mrs %0, fpcr" : "=r"(word));
  return word;
}
static inline void set_flush(int bits) {
  __asm__ volatile("msr fpcr, %0" : : "r"((mode_register() & ~(1ul << 24)) | (unsigned long)(bits != 0) << 24) : "memory");
}
#elif !defined(__SSE__)
/* x87 has no flush mode. */
static inline void set_flush(int bits) { (void)bits; }
#else
#include <xmmintrin.h>
static inline unsigned long mode_register(void) { return _mm_getcsr() & 0xffc0; }
/* One bit flushes results, and the other reads operands as zero. */
static inline void set_flush(int bits) { _mm_setcsr((_mm_getcsr() & ~0x8040u) | (bits & 1) << 15 | (bits & 2) << 5); }
#endif

/* Mode 0 is the default. */
static inline void set_mode(int mode) {
  const int roundings[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
  fesetround(roundings[mode % 4]);
  set_flush(mode / 4);
}
