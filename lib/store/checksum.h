/* A checksum that ranks can add up in any order: the sum of a hash of each word with its place. */
#ifndef SHEARBED_STORE_CHECKSUM_H
#define SHEARBED_STORE_CHECKSUM_H

#include <stdint.h>
#include <string.h>

/* The finaliser of SplitMix64 (Steele, Lea and Flood 2014). */
static inline uint64_t checksum_mix(uint64_t x)
{
    x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9U;
    x = (x ^ (x >> 27)) * 0x94D049BB133111EBU;
    return x ^ (x >> 31);
}

/* Of `count` values of 4 or 8 bytes, of which the first has this place in the whole. */
static inline uint64_t checksum_values(const void *values, size_t count, size_t size,
                                       uint64_t place)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < count; i++) {
        uint32_t narrow = 0;
        uint64_t wide = 0;
        if (size == sizeof wide)
            memcpy(&wide, (const char *)values + i * sizeof wide, sizeof wide);
        else
            memcpy(&narrow, (const char *)values + i * sizeof narrow, sizeof narrow);
        sum += checksum_mix((wide | narrow) + 0x9E3779B97F4A7C15U * (place + i + 1));
    }
    return sum;
}

/* Continues a checksum over whole 4-byte words. */
static inline uint64_t checksum_chain(uint64_t sum, const void *bytes, size_t size)
{
    return checksum_values(bytes, size / 4, 4, checksum_mix(sum)) + sum;
}

#endif
