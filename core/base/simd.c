#include "base/simd.h"

#include "base/text.h"

#include <stdlib.h>

const char *simd_name(glint_simd set)
{
    static const char *const names[] = {"baseline", "avx2", "avx512"};
    return names[set];
}

bool simd_available(glint_simd set)
{
#ifdef __x86_64__
    if (set == GLINT_AVX2)
        return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    if (set == GLINT_AVX512)
        return __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
               __builtin_cpu_supports("avx512vl");
#endif
    return set == GLINT_BASELINE;
}

glint_simd simd_choose(scope *s)
{
    const char *forced = getenv("GLINT_SIMD");
    if (!forced || !*forced)
        return simd_available(GLINT_AVX512) ? GLINT_AVX512
               : simd_available(GLINT_AVX2) ? GLINT_AVX2
                                            : GLINT_BASELINE;
    for (glint_simd set = GLINT_BASELINE; set <= GLINT_AVX512; set++)
        if (text_same(forced, simd_name(set))) {
            if (!simd_available(set))
                refuse(s, "GLINT_SIMD: this processor has no %s", simd_name(set));
            return set;
        }
    refuse(s, "GLINT_SIMD is '%s'; it must be baseline, avx2 or avx512", forced);
}
