/* Text as editors and spreadsheets save it. */
#ifndef GLINT_BASE_ENCODING_H
#define GLINT_BASE_ENCODING_H

#include "base/text.h"

/* UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends, becomes UTF-8 with LF and no
 * byte-order mark. Refuses what is not text. */
text decode_text(scope *s, const char *bytes, size_t count);

/* The length of the well-formed UTF-8 character at `c`, or 0. The string is terminated. */
size_t utf8_length(const char *c);

/* The length of the space at `c`, or 0. No-break, thin and zero-width spaces count. */
size_t space_length(const char *c);

#endif
