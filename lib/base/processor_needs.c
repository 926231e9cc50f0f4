/* Compiled for the chosen processor, so it holds no code. */
#include "base/processor.h"

/* The compiler defines the macro as 1; otherwise its text is its own long name. */
#define TEXT_OF(macro) #macro
#define IS_SET(macro) (sizeof TEXT_OF(macro) == sizeof "1")

/* Those that compilers use freely, newest first. Some, such as LZCNT, run on an older processor
 * without a fault and give other results. */
const Extension EXTENSIONS[] = {{"AVX-512F", 7, CPUID_EBX, 16, IS_SET(__AVX512F__)},
                                {"AVX-512DQ", 7, CPUID_EBX, 17, IS_SET(__AVX512DQ__)},
                                {"AVX-512BW", 7, CPUID_EBX, 30, IS_SET(__AVX512BW__)},
                                {"AVX-512VL", 7, CPUID_EBX, 31, IS_SET(__AVX512VL__)},
                                {"AVX-512VBMI", 7, CPUID_ECX, 1, IS_SET(__AVX512VBMI__)},
                                {"AVX2", 7, CPUID_EBX, 5, IS_SET(__AVX2__)},
                                {"FMA", 1, CPUID_ECX, 12, IS_SET(__FMA__)},
                                {"BMI2", 7, CPUID_EBX, 8, IS_SET(__BMI2__)},
                                {"BMI", 7, CPUID_EBX, 3, IS_SET(__BMI__)},
                                {"LZCNT", 0x80000001, CPUID_ECX, 5, IS_SET(__LZCNT__)},
                                {"MOVBE", 1, CPUID_ECX, 22, IS_SET(__MOVBE__)},
                                {"AVX", 1, CPUID_ECX, 28, IS_SET(__AVX__)},
                                {"POPCNT", 1, CPUID_ECX, 23, IS_SET(__POPCNT__)},
                                {"SSE4.2", 1, CPUID_ECX, 20, IS_SET(__SSE4_2__)},
                                {"SSE4.1", 1, CPUID_ECX, 19, IS_SET(__SSE4_1__)},
                                {"SSSE3", 1, CPUID_ECX, 9, IS_SET(__SSSE3__)},
                                {0}};
