#include "read/npy.h"

#include "base/file.h"
#include "support/shell.h"

#define BYTES(literal) literal, sizeof(literal) - 1

static text npy_of(scope *s, int version, const char *header, const void *data, size_t size)
{
    text file = text_new(s);
    text_add(&file, "\x93NUMPY%c", version);
    text_append(&file, (char[5]){0, (char)strlen(header)}, version == 1 ? 3 : 5);
    text_add(&file, "%s", header);
    text_append(&file, data, size);
    return file;
}

static const char *header_of(scope *s, const char *type, const char *shape)
{
    return text_of(s, "{'descr': %s, 'fortran_order': False, 'shape': %s, }\n", type, shape);
}

TEST(npy, every_type_of_number_in_either_byte_order)
{
    static const struct {
        const char *type, *big_endian;
        double value;
    } cases[] = {{"f8", "\xbf\xb9\x99\x99\x99\x99\x99\x9a", -0.1},
                 {"f8", "\0\0\0\0\0\0\0\3", 0x3p-1074},
                 {"f4", "\x3d\xcc\xcc\xcd", (double)0.1F},
                 {"f2", "\xfb\xff", -65504},
                 {"f2", "\0\1", 0x1p-24},
                 {"f2", "\x7c\0", INFINITY},
                 {"i1", "\x80", -128},
                 {"u1", "\x80", 128},
                 {"i2", "\xff\xfe", -2},
                 {"i4", "\xff\xff\xfe\0", -512},
                 {"u4", "\x80\0\0\1", 2147483649},
                 {"i8", "\xff\xff\xff\xff\xff\xff\xff\xfd", -3},
                 {"i8", "\x80\0\0\0\0\0\0\0", -0x1p63},
                 {"u8", "\x80\0\0\0\0\0\0\0", 0x1p63}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        for (const char *order = "<>"; *order; order++) {
            const size_t size = (size_t)(cases[i].type[1] - '0');
            char data[8];
            for (size_t k = 0; k < size; k++)
                data[k] = cases[i].big_endian[*order == '>' ? k : size - 1 - k];
            const char *type = text_of(s, "'%c%s'", *order, cases[i].type);
            in_case("%s", type);
            const text file = npy_of(s, 1 + (int)i % 3, header_of(s, type, "(1,)"), data, size);
            EXPECT(npy_parse(s, file).values[0] == cases[i].value);
        }
}

TEST(npy, fortran_order_and_fields)
{
    number_array a =
        npy_parse(s, npy_of(s, 1, "{\"shape\":(2L,3L),'fortran_order':True,'descr':'|i1'}",
                            BYTES("\1\4\2\5\3\6")));
    EXPECT(a.rows == 2 && a.columns == 3 && !a.names.count);
    EXPECT(largest_difference(a.values, (double[]){1, 2, 3, 4, 5, 6}, 6) == 0);
    const char *fields = "[('\xe9', '|u1'), ('', '|V1'), ('status', '<U1'), ('b', '>i2')]";
    a = npy_parse(s, npy_of(s, 2, header_of(s, fields, "(1,)"), BYTES("\7-k\0\0\0\1\0")));
    EXPECT(!strcmp(text_join(s, a.names, " "), "é status b"));
    EXPECT(a.values[0] == 7 && isnan(a.values[1]) && a.values[2] == 256);
}

static void parse_file(scope *s, const char *path)
{
    npy_parse(s, file_read(s, path, 1000));
}

static const char *refusal_of(scope *s, text file)
{
    file_replace(s, "a", file.bytes, file.length);
    return failure_of(s, parse_file, "a");
}

TEST(npy, refusals_give_the_cause)
{
    static const char *const cases[][3] = {
        {"'|O'", "(1,)", "Python objects"},
        {"[('q', '|O')]", "(1,)", "field 'q': it holds Python objects"},
        {"'<c8'", "(1,)", "'<c8' is not a float"},
        {"'<M8[s]'", "(1,)", "is not a float"},
        {"'|f8'", "(1,)", "byte order"},
        {"[('q', '<f4', (2,))]", "(1,)", "several values"},
        {"[('q', '<f8')]", "(1, 1)", "one axis"},
        {"'<f8'", "(1, 1, 1)", "more than two axes"},
        {"'<f8'", "(0, 4)", "empty"},
        {"'<f8'", "(-1,)", "damaged"},
        {"'<f8'", "(2,)", "cut short"},
        {"'<f4'", "(1,)", "more than one array"},
        {"'<f8'", "(4294967296, 4294967296)", "limit"},
        {"'<f8'", "(99999999999999999999999,)", "limit"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *header = header_of(s, cases[i][0], cases[i][1]);
        EXPECT_HAS(refusal_of(s, npy_of(s, 1, header, BYTES("12345678"))), cases[i][2]);
    }
    text file = npy_of(s, 2, header_of(s, "'<f8'", "()"), BYTES("12345678"));
    EXPECT(!*refusal_of(s, file));
    for (file.length--; file.length >= 6; file.length -= 3)
        EXPECT_HAS(refusal_of(s, file), "cut short");
    EXPECT_HAS(refusal_of(s, npy_of(s, 4, "{}", "", 0)), "version 4");
    file = text_new(s);
    text_append(&file, (char[26]){"PK\3\4"}, 26);
    text_append(&file, BYTES("\5\0\0\0a.npy"));
    EXPECT_HAS(refusal_of(s, file), "npz archive");
}

static void save(scope *s, const char *type, const char *shape, const char *data, size_t size)
{
    const text file = npy_of(s, 1, header_of(s, type, shape), data, size);
    file_replace(s, "starts", file.bytes, file.length);
}

TEST(npy, gives_an_ensemble_its_orbits)
{
    static const char command[] = "glint ensemble kepler --steps 0 --initial starts -o -";
    save(s, "'|i1'", "(4,)", BYTES("\1\2\3\4"));
    EXPECT(cell(s, succeeds(s, command), 0, "q1") == 3);
    save(s, "'|i1'", "(2, 4)", BYTES("\1\2\3\4\5\6\7\10"));
    EXPECT(cell(s, succeeds(s, command), 1, "p2") == 6);
    save(s, "[('Q2', '|i1'), ('id', '|i1'), ('p1', '|i1')]", "(1,)", BYTES("\1\2\3"));
    EXPECT(cell(s, succeeds(s, command), 0, "p1") == 3);
    save(s, "[('q3', '|i1'), ('p1', '|i1')]", "(1,)", BYTES("\1\2"));
    fails(s, 2, "the column 'q3' is not among", command);
    save(s, "[('label', '|S1'), ('p1', '|i1')]", "(1,)", BYTES("a\2"));
    fails(s, 0, "the column 'label' is ignored", command);
    save(s, "'|i1'", "(2, 3)", BYTES("\1\2\3\4\5\6"));
    fails(s, 2, "starts: it is 2 by 3", command);
    save(s, "[('q1', '>f2')]", "(2,)", BYTES("\x3c\0\x7e\0"));
    fails(s, 2, "row 1 (counting from 0), column q1", command);

    succeeds(s, "glint run kepler --steps 3 -o a.npy && mv a.npy starts");
    const char *orbit = succeeds(s, "glint run kepler --steps 3 -o -");
    EXPECT(cell(s, succeeds(s, command), 3, "q2_initial") == cell(s, orbit, 3, "q2"));
}

TEST(npy, an_ensembles_output_reads_back_as_its_csv_does)
{
#define FIRST "glint ensemble kepler --steps 9 --sweep e=0.1:0.3:3 --sweep p1=0:0.1:2 --lyapunov"
#define AGAIN "glint ensemble kepler --steps 5 -o - --initial "
#define NAMES "orbit,e,p1_initial,p1,p2,q1,q2,H_error,L_error,"
    succeeds(s, FIRST " -o a.npy && " FIRST " -o a.csv");
    EXPECT(!strcmp(succeeds(s, AGAIN "a.npy --columns " NAMES "lyapunov,status"),
                   succeeds(s, AGAIN "a.csv")));
    fails(s, 2, "--columns orbit,INPUT,...,p1,p2,q1,q2,H_error,L_error,status", AGAIN "a.npy");
    fails(s, 2, "it has 11 columns, but --columns names 10",
          AGAIN "a.npy --columns " NAMES "status");
    fails(s, 2, "leave out --columns", AGAIN "a.csv --columns e");
    fails(s, 2, "--initial, which is not given", FIRST " --columns e");

    save(s, "'|i1'", "(4,)", BYTES("\1\2\3\4"));
    EXPECT(cell(s, succeeds(s, AGAIN "starts --columns q2"), 3, "q2_initial") == 4);
    save(s, "[('q1', '|i1')]", "(1,)", BYTES("\1"));
    fails(s, 2, "names already", AGAIN "starts --columns q2");
}
