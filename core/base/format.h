/* Formatting into fixed buffers, the same in every locale. */
#ifndef GLINT_BASE_FORMAT_H
#define GLINT_BASE_FORMAT_H

#include <stdarg.h>
#include <stddef.h>

/* As snprintf and vsnprintf in the C locale. */
size_t format_into(char *buffer, size_t size, const char *format, ...)
    __attribute__((format(printf, 3, 4)));
size_t format_list_into(char *buffer, size_t size, const char *format, va_list arguments)
    __attribute__((format(printf, 3, 0)));

typedef struct numeral {
    char text[64];
} numeral;

/* A short decimal that reads back to the same double. */
numeral format_double(double x);

#endif
