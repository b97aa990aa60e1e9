#include "base/encoding.h"

#include <iconv.h>
#include <string.h>

size_t utf8_length(const char *c)
{
    const unsigned char *b = (const unsigned char *)c;
    if (b[0] < 0x80)
        return 1;
    if (b[0] < 0xC2 || b[0] > 0xF4)
        return 0;
    const size_t length = b[0] < 0xE0 ? 2 : b[0] < 0xF0 ? 3 : 4;
    for (size_t i = 1; i < length; i++)
        if ((b[i] & 0xC0) != 0x80)
            return 0;
    const bool overlong = (b[0] == 0xE0 && b[1] < 0xA0) || (b[0] == 0xF0 && b[1] < 0x90);
    const bool unassignable = (b[0] == 0xED && b[1] > 0x9F) || (b[0] == 0xF4 && b[1] > 0x8F);
    return overlong || unassignable ? 0 : length;
}

size_t space_length(const char *c)
{
    static const char *const wide[] = {"\u00A0", "\u2009", "\u200B", "\u202F", "\uFEFF"};
    if ((unsigned char)*c < 0x80)
        return *c == ' ' || (*c >= '\t' && *c <= '\r');
    for (size_t i = 0; i < COUNT_OF(wide); i++)
        if (!strncmp(c, wide[i], strlen(wide[i])))
            return strlen(wide[i]);
    return 0;
}

static bool is_utf8(const text *t)
{
    for (size_t i = 0, length; i < t->length; i += length)
        if (!(length = utf8_length(t->bytes + i)))
            return false;
    return true;
}

/* Wide encodings show in their byte-order mark, or in the zeros of a first ASCII character. */
static const char *encoding_of(const text *t)
{
    const unsigned char *b = (const unsigned char *)t->bytes;
    if (t->length >= 4 && !b[2] && !b[3] && (b[0] || b[1]))
        return "UTF-32LE";
    if (t->length >= 4 && !b[0] && !b[1] && b[3])
        return "UTF-32BE";
    if (t->length >= 2 && ((b[0] == 0xFF && b[1] == 0xFE) || (b[0] && !b[1])))
        return "UTF-16LE";
    if (t->length >= 2 && ((b[0] == 0xFE && b[1] == 0xFF) || (!b[0] && b[1])))
        return "UTF-16BE";
    return is_utf8(t) ? NULL : "WINDOWS-1252";
}

static text convert(scope *s, text source, const char *encoding)
{
    size_t room = 3 * source.length;
    text result = {.owner = s, .bytes = NEW(s, char, room + 1), .capacity = room + 1};
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        refuse(s, "this system cannot read %s; save the file as UTF-8", encoding);
    char *end = result.bytes;
    const size_t outcome = iconv(converter, &source.bytes, &source.length, &end, &room);
    iconv_close(converter);
    if (outcome == (size_t)-1)
        refuse(s, "not a text file: it is neither UTF-8 nor valid %s", encoding);
    result.length = (size_t)(end - result.bytes);
    return result;
}

text decode_text(scope *s, const char *bytes, size_t count)
{
    static const char mark[] = "\uFEFF", dos_end = 0x1A;
    text t = text_new(s);
    text_append(&t, bytes, count);
    const char *encoding = encoding_of(&t);
    if (encoding)
        t = convert(s, t, encoding);
    if (t.length && t.bytes[t.length - 1] == dos_end)
        t.bytes[--t.length] = '\0';
    if (strlen(t.bytes) != t.length)
        refuse(s, "not a text file: it holds a zero byte");

    const char *from = t.bytes;
    while (!strncmp(from, mark, strlen(mark)))
        from += strlen(mark);
    for (t.length = 0; *from; from++)
        if (*from != '\r')
            t.bytes[t.length++] = *from;
        else if (from[1] != '\n')
            t.bytes[t.length++] = '\n';
    t.bytes[t.length] = '\0';
    return t;
}
