// All that the kernels ask of a compiler beyond standard C++17. The last branch of each is
// standard.
#pragma once

#include <cstdint>

#if defined(__GNUC__)
#define ALWAYS_INLINE [[gnu::always_inline]]
#define NEVER_INLINE [[gnu::noinline]]
#elif defined(_MSC_VER)
#define ALWAYS_INLINE __forceinline
#define NEVER_INLINE __declspec(noinline)
#else
#define ALWAYS_INLINE
#define NEVER_INLINE
#endif

namespace fstrules {

// A hint that this memory will soon be read.
inline void prefetch_memory([[maybe_unused]] const void* address) {
#if defined(__GNUC__)
    __builtin_prefetch(address);
#endif
}

// The number of the lowest bit that is set. There must be one.
inline int lowest_bit(uint64_t bits) {
#if defined(__GNUC__)
    return __builtin_ctzll(bits);
#else
    int number = 0;
    for (; !(bits & 1); bits >>= 1) ++number;
    return number;
#endif
}

}  // namespace fstrules
