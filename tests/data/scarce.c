/* Preloaded, it fails every allocation after the number in ALLOCATIONS, counted from the program's
 * first call of uselocale, which is at the start of main. */
#include <dlfcn.h>
#include <errno.h>
#include <locale.h>
#include <malloc.h>
#include <stdlib.h>

void *real_malloc(size_t size) __asm__("__libc_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__libc_calloc");
void *real_memalign(size_t alignment, size_t size) __asm__("__libc_memalign");

static long left = -1;

static int granted(void)
{
    if (left == 0)
        errno = ENOMEM;
    return left < 0 || (left > 0 && left--);
}

locale_t uselocale(locale_t dataset)
{
    static locale_t (*real)(locale_t);
    if (!real) {
        const char *allowed = getenv("ALLOCATIONS");
        real = (locale_t(*)(locale_t))dlsym(RTLD_NEXT, "uselocale");
        left = allowed ? strtol(allowed, NULL, 10) : -1;
    }
    return real(dataset);
}

void *malloc(size_t size)
{
    return granted() ? real_malloc(size) : NULL;
}

void *calloc(size_t nmemb, size_t size)
{
    return granted() ? real_calloc(nmemb, size) : NULL;
}

void *memalign(size_t alignment, size_t size)
{
    return granted() ? real_memalign(alignment, size) : NULL;
}
