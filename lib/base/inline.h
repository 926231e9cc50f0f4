#ifndef SHEARBED_BASE_INLINE_H
#define SHEARBED_BASE_INLINE_H

/* For a function that is fast only where its parameters are constants, or its vectors stay in
 * registers. And for any that only prefetches: GCC takes a call of it for idle, and drops it. */
#define ALWAYS_INLINE static inline __attribute__((always_inline))

#endif
