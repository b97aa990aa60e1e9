/* The vocabulary of the sources that are compiled once for each instruction set. The build defines
 * KERNEL_SET as baseline, avx2 or avx512. */
#ifndef GLINT_BASE_KERNEL_H
#define GLINT_BASE_KERNEL_H

#include "base/simd.h"

#ifndef KERNEL_SET
#define KERNEL_SET baseline
#endif
#define KERNEL_PASTE(name, set) name##_##set
#define KERNEL_NAME(name, set) KERNEL_PASTE(name, set)
#define KERNEL(name) KERNEL_NAME(name, KERNEL_SET)

/* A function that is specialised for the constant arguments of each call. A build for debugging
 * would take minutes over all those copies. */
#if defined __OPTIMIZE__ && !defined __SANITIZE_ADDRESS__ && !defined INSTRUMENTED
#define SPECIALISED static inline __attribute__((always_inline))
#define UNROLL _Pragma("GCC unroll 8")
#else
#define SPECIALISED static inline
#define UNROLL
#endif

/* Dimensions with code of their own. That code is scalar on purpose: f stores its results one by
 * one, and a vector load of them would have to wait until they reach the cache. */
#define EACH_SMALL_DIMENSION(apply) apply(1) apply(2) apply(3) apply(4) apply(6) apply(8)
enum { LARGEST_SMALL_DIMENSION = 8 };

#ifdef __AVX2__
#include <immintrin.h>
#endif

/* With WIDEST_VECTORS the AVX2 kernels take AVX-512's shape, so that any machine can test it. */
#if defined __AVX512F__ || (defined __AVX2__ && defined WIDEST_VECTORS)
#define VECTOR_WIDTH 8
#elif defined __AVX2__
#define VECTOR_WIDTH 4
#else
#define VECTOR_WIDTH 2
#endif

/* As wide as a register, and at any address. A comparison gives a mask of all ones or zeros. */
typedef double vector __attribute__((vector_size(8 * VECTOR_WIDTH), aligned(8), may_alias));
typedef int64_t mask __attribute__((vector_size(8 * VECTOR_WIDTH), aligned(8), may_alias));
#define VECTOR_AT(address) (*(vector *)(address))

/* For rows of a small problem, which may not fill the widest registers. */
enum { SHORT_WIDTH = VECTOR_WIDTH < 4 ? VECTOR_WIDTH : 4 };
typedef double short_vector __attribute__((vector_size(8 * SHORT_WIDTH), aligned(8), may_alias));
#define SHORT_VECTOR_AT(address) (*(short_vector *)(address))

/* Entries that are `stride` apart, of which those past `last` repeat that one. An initialiser lets
 * the compiler join them by halves; setting them one by one would make each wait for the last. */
SPECIALISED vector vector_gather(const double *x, size_t stride, size_t first, size_t last)
{
#define ENTRY(i) x[(first + (i) < last ? first + (i) : last) * stride]
#if VECTOR_WIDTH == 8
    return (vector){ENTRY(0), ENTRY(1), ENTRY(2), ENTRY(3), ENTRY(4), ENTRY(5), ENTRY(6), ENTRY(7)};
#elif VECTOR_WIDTH == 4
    return (vector){ENTRY(0), ENTRY(1), ENTRY(2), ENTRY(3)};
#else
    return (vector){ENTRY(0), ENTRY(1)};
#endif
#undef ENTRY
}

/* Entry i in every lane, without a trip through memory. */
SPECIALISED vector vector_repeat(vector x, size_t i)
{
#ifdef __clang__
    return x[i] - (vector){0};
#else
    return __builtin_shuffle(x, (mask){0} + (int64_t)i);
#endif
}

SPECIALISED vector vector_abs(vector x)
{
    return (vector)((mask)x & INT64_MAX);
}

SPECIALISED vector vector_select(mask condition, vector yes, vector no)
{
    return (vector)((condition & (mask)yes) | (~condition & (mask)no));
}

SPECIALISED bool mask_any(mask condition)
{
#ifdef __AVX512F__
    return _mm512_movepi64_mask((__m512i)condition);
#elif VECTOR_WIDTH == 4
    return _mm256_movemask_pd((__m256d)condition);
#else
    int64_t any = 0;
    for (size_t i = 0; i < VECTOR_WIDTH; i++)
        any |= condition[i];
    return any;
#endif
}

/* By halves, so that the additions do not wait for one another. */
SPECIALISED double vector_sum(vector x)
{
#if VECTOR_WIDTH == 8
    x += __builtin_shufflevector(x, x, 4, 5, 6, 7, 0, 1, 2, 3);
    x += __builtin_shufflevector(x, x, 2, 3, 0, 1, 6, 7, 4, 5);
#elif VECTOR_WIDTH == 4
    x += __builtin_shufflevector(x, x, 2, 3, 0, 1);
#endif
    return x[0] + x[1];
}

#endif
