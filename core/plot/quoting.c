#include "plot/quoting.h"

#include "report/grid.h"

#include <string.h>

/* gnuplot escapes text for XML, but lets character references through, and what XML forbids. */
static const char *xml_safe(scope *s, const char *string)
{
    static const char *const swaps[][2] = {
        {"&#", "&#x26;#"}, {"]]>", "]]&#x3E;"}, {"\xEF\xBF\xBE", "?"}, {"\xEF\xBF\xBF", "?"}};
    text safe = text_new(s);
    while (*string) {
        size_t i = 0;
        while (i < COUNT_OF(swaps) && strncmp(string, swaps[i][0], strlen(swaps[i][0])) != 0)
            i++;
        if (i < COUNT_OF(swaps)) {
            text_add(&safe, "%s", swaps[i][1]);
            string += strlen(swaps[i][0]);
        } else {
            text_append(&safe, string++, 1);
        }
    }
    return safe.bytes;
}

/* gnuplot runs what stands between backticks, even in a string. In octal they are only characters.
 * A digit that follows is in octal too, or gnuplot 5 would take it for a fourth of the escape. */
const char *quoted(scope *s, const char *string, medium m)
{
    const char *shown = printable(s, string ? string : "");
    text literal = text_new(s);
    bool escaped = false;
    for (const char *c = m == SVG ? xml_safe(s, shown) : shown; *c; c++) {
        escaped = strchr("`\"\\@$#;'", *c) || (escaped && *c >= '0' && *c <= '9');
        if (escaped)
            text_add(&literal, "\\%03o", (unsigned)*c);
        else
            text_append(&literal, c, 1);
    }
    return text_of(s, "\"%s\"", literal.bytes);
}
