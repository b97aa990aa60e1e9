/* The choice of instruction set. */
#ifndef GLINT_BASE_SIMD_H
#define GLINT_BASE_SIMD_H

#include "base/scope.h"

/* The best set that the processor has, or the one that GLINT_SIMD forces. */
glint_simd simd_choose(scope *s);

bool simd_available(glint_simd set);
const char *simd_name(glint_simd set);

/* A kernel source defines KERNEL(name). Its header declares all the versions, and KERNEL_FOR picks
 * one. Off x86-64 the three are the same code. */
#define KERNEL_DECLARE(type, name) type name##_baseline, name##_avx2, name##_avx512
#define KERNEL_FOR(set, name)                                                                      \
    ((set) == GLINT_AVX512 ? name##_avx512 : (set) == GLINT_AVX2 ? name##_avx2 : name##_baseline)

/* Orbits of an ensemble that advance together: enough to hide the latency of f. A splitting method
 * does so little between two forces that it may take a multiple of that. */
enum { ORBIT_LANES = 16, MOST_ORBIT_LANES = 64 };

#endif
