#include "read/npy.h"

#include <stdlib.h>
#include <string.h>

static const char MAGIC[] = "\x93NUMPY", DIGITS[] = "0123456789";
enum { MAGIC_SIZE = sizeof MAGIC - 1, LONGEST_HEADER = 1 << 20, MOST_VALUES = 1 << 24 };

typedef struct field {
    char kind; /* NumPy's letter */
    bool big_endian;
    size_t size, offset;
} field;

/* The header is a Python dictionary, which `at` moves through. */
typedef struct header {
    scope *scope;
    const char *at;
    bool latin1, fortran_order;
    strings names;
    field *fields;
    size_t field_count, capacity, item_size;
    size_t axes, shape[2];
} header;

static uint64_t unsigned_at(const char *bytes, size_t size, bool big_endian)
{
    uint64_t bits = 0;
    for (size_t i = 0; i < size; i++)
        bits = bits << 8 | (unsigned char)bytes[big_endian ? i : size - 1 - i];
    return bits;
}

/* A zip archive whose first member is an npy file. */
static bool is_npz(text content)
{
    enum { NAME_SIZE_AT = 26, NAME_AT = 30 };
    if (content.length < NAME_AT || memcmp(content.bytes, "PK\3\4", 4) != 0)
        return false;
    const size_t end = NAME_AT + unsigned_at(content.bytes + NAME_SIZE_AT, 2, false);
    return end <= content.length && !memcmp(content.bytes + end - 4, ".npy", 4);
}

bool npy_resembles(text content)
{
    return !strncmp(content.bytes, MAGIC, MAGIC_SIZE) || is_npz(content);
}

static bool take(header *h, const char *token)
{
    h->at += strspn(h->at, " \t\r\n");
    const bool found = !strncmp(h->at, token, strlen(token));
    h->at += found ? strlen(token) : 0;
    return found;
}

static void require(const header *h, bool condition, const char *expected)
{
    if (!condition)
        refuse(h->scope, "the npy header is damaged: expected %s", expected);
}

static void expect(header *h, const char *token)
{
    require(h, take(h, token), token);
}

/* Whether a list has another item, to be read next. */
static bool goes_on(header *h, const char *closer, bool first)
{
    if (first || take(h, ","))
        return !take(h, closer);
    expect(h, closer);
    return false;
}

static const char *read_string(header *h)
{
    require(h, take(h, "'") || take(h, "\""), "a string");
    text string = text_new(h->scope);
    for (const char quote = h->at[-1]; *h->at != quote; h->at++) {
        const unsigned char c = (unsigned char)*h->at;
        require(h, c >= ' ' && c != '\\', "a string without escapes");
        if (h->latin1 && c >= 0x80)
            text_add(&string, "%c%c", 0xc0 | c >> 6, 0x80 | (c & 0x3f));
        else
            text_append(&string, &c, 1);
    }
    h->at++;
    return string.bytes;
}

static bool is_number(field f)
{
    const bool usual = f.size == 2 || f.size == 4 || f.size == 8;
    return f.kind == 'f' ? usual : (f.kind == 'i' || f.kind == 'u') && (usual || f.size == 1);
}

/* `name` is NULL in a plain array, and empty for the padding between fields. */
static void read_type(header *h, const char *name)
{
    scope *at = name ? scope_at(h->scope, text_of(h->scope, "field '%.60s'", name)) : h->scope;
    const char *type = read_string(h);
    require(h, strlen(type) >= 2 && strchr("<>|", *type), "a type with its byte order");
    const size_t digits = strspn(type + 2, DIGITS);
    field f = {type[1], *type == '>', 0, h->item_size};
    if (digits < 7 && !type[2 + digits])
        f.size = strtoul(type + 2, NULL, 10) * (f.kind == 'U' ? 4 : 1);
    if (f.kind == 'O')
        refuse(at, "it holds Python objects, which are never loaded; save it with astype(float)");
    const bool padding = name && !*name && f.kind == 'V', words = name && strchr("SU", f.kind);
    if (!f.size || !(padding || words || is_number(f)))
        refuse(at, "the type '%.20s' is not a float or an integer of up to 64 bits", type);
    require(h, !is_number(f) || f.size == 1 || *type != '|', "a type with its byte order");
    h->item_size += f.size;
    if (padding)
        return;
    h->fields = scope_reserve(h->scope, h->fields, &h->capacity, h->field_count + 1, sizeof f);
    h->fields[h->field_count++] = f;
    if (name)
        strings_add(h->scope, &h->names, name);
}

static void read_description(header *h)
{
    if (!take(h, "[")) {
        read_type(h, NULL);
        return;
    }
    for (bool first = true; goes_on(h, "]", first); first = false) {
        expect(h, "(");
        const char *name = read_string(h);
        expect(h, ",");
        const bool nested = take(h, "[");
        if (!nested)
            read_type(h, name);
        if (nested || goes_on(h, ")", false))
            refuse(h->scope, "the field '%.60s' holds several values; give each a field", name);
    }
}

static void read_order(header *h)
{
    h->fortran_order = take(h, "True");
    require(h, h->fortran_order || take(h, "False"), "True or False");
}

static void read_shape(header *h)
{
    expect(h, "(");
    for (; goes_on(h, ")", !h->axes); h->axes++) {
        if (h->axes == COUNT_OF(h->shape))
            refuse(h->scope, "the array has more than two axes; reshape it to rows and columns");
        const size_t digits = strspn(h->at, DIGITS);
        require(h, digits > 0, "the length of an axis");
        h->shape[h->axes] = strtoul(h->at, NULL, 10); /* saturates */
        h->at += digits;
        take(h, "L"); /* as Python 2 wrote it */
    }
}

static void read_dictionary(header *h)
{
    static const char *const keys[] = {"descr", "fortran_order", "shape"};
    static void (*const readers[])(header *) = {read_description, read_order, read_shape};
    static const char wanted[] = "descr, fortran_order and shape, once each";
    bool seen[COUNT_OF(keys)] = {0};
    size_t count = 0;
    expect(h, "{");
    for (; goes_on(h, "}", !count); count++) {
        const size_t key = text_position(read_string(h), keys, COUNT_OF(keys));
        require(h, key < COUNT_OF(keys) && !seen[key], wanted);
        seen[key] = true;
        expect(h, ":");
        readers[key](h);
    }
    require(h, count == COUNT_OF(keys), wanted);
}

/* Returns where the data begin. */
static size_t read_header(header *h, text content)
{
    scope *s = h->scope;
    if (is_npz(content))
        refuse(s, "this is an npz archive; save one of its arrays with numpy.save, and give that");
    if (!npy_resembles(content))
        refuse(s, "this is not an npy file");
    const size_t length_at = MAGIC_SIZE + 2;
    if (content.length < length_at + 4)
        refuse(s, "the npy file is cut short, in its header");
    const int version = (unsigned char)content.bytes[MAGIC_SIZE];
    if (version < 1 || version > 3)
        refuse(s, "this is version %d of the npy format; versions 1 to 3 are known", version);
    const size_t width = version == 1 ? 2 : 4, start = length_at + width,
                 length = unsigned_at(content.bytes + length_at, width, false);
    if (length > LONGEST_HEADER)
        refuse(s, "the npy header is longer than the limit of %d bytes", LONGEST_HEADER);
    if (length > content.length - start)
        refuse(s, "the npy file is cut short, in its header");
    h->latin1 = version < 3;
    h->at = text_slice(s, content.bytes + start, length);
    read_dictionary(h);
    return start + length;
}

/* Of an IEEE number with so many bits. */
static double float_value(uint64_t bits, int fraction_bits, int exponent_bits)
{
    const uint64_t unit = UINT64_C(1) << fraction_bits, fraction = bits & (unit - 1);
    const int top = (1 << exponent_bits) - 1, exponent = (int)(bits >> fraction_bits) & top;
    const double size = exponent == top ? (double)(fraction ? NAN : INFINITY)
                                        : ldexp((double)(exponent ? unit + fraction : 2 * fraction),
                                                exponent - top / 2 - fraction_bits);
    return bits >> (fraction_bits + exponent_bits) ? -size : size;
}

static double value_of(field f, const char *item)
{
    if (!is_number(f))
        return NAN;
    const uint64_t bits = unsigned_at(item + f.offset, f.size, f.big_endian);
    if (f.kind == 'f')
        return f.size == 2   ? float_value(bits, 10, 5)
               : f.size == 4 ? float_value(bits, 23, 8)
                             : float_value(bits, 52, 11);
    const uint64_t sign = f.size == 1   ? 0x80
                          : f.size == 2 ? 0x8000
                          : f.size == 4 ? 0x80000000
                                        : UINT64_C(1) << 63;
    return f.kind == 'i' && bits & sign ? -(double)(2 * sign - bits) : (double)bits;
}

number_array npy_parse(scope *s, text content)
{
    header h = {.scope = s, .shape = {1, 1}};
    const size_t start = read_header(&h, content), rows = h.shape[0], across = h.shape[1];
    if (h.names.count && h.axes > 1)
        refuse(s, "a structured array must have one axis");
    if (!rows || !across || !h.field_count)
        refuse(s, "the array is empty");
    if (rows > MOST_VALUES / across / h.field_count)
        refuse(s, "the array has more than the limit of %d values", MOST_VALUES);
    const size_t needed = rows * across * h.item_size, present = content.length - start;
    if (present != needed)
        refuse(s, "the npy file %s: its shape needs %zu bytes of data, but it has %zu",
               present < needed ? "is cut short" : "holds more than one array", needed, present);

    const size_t columns = across * h.field_count;
    double *values = NEW(s, double, rows *columns), *next = values;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < across; j++) {
            const size_t item = h.fortran_order ? j * rows + i : i * across + j;
            for (size_t k = 0; k < h.field_count; k++)
                *next++ = value_of(h.fields[k], content.bytes + start + item * h.item_size);
        }
    return (number_array){rows, columns, h.names, values};
}
