#include "support/harness.h"

#include <iconv.h>

static void parse(scope *s, const char *json)
{
    const text content = json_from(s, "%s", json);
    json_parse(s, content.bytes, content.length);
}

static text encoded(scope *s, const char *utf8, const char *encoding)
{
    text result = {s, NEW(s, char, 1024)};
    char *in = (char *)utf8, *out = result.bytes;
    size_t left = strlen(utf8), room = 1024;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    iconv(converter, &in, &left, &out, &room);
    iconv_close(converter);
    result.length = 1024 - room;
    return result;
}

TEST(json_read, takes_every_usual_encoding)
{
    static const char *const encodings[] = {"UTF-8",    "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE", "UTF-32BE", "WINDOWS-1252"};
    const char *marked = "\uFEFF{\r\n\"d\": \"Hénon – €\", // note\r\n\"x\": [0.1, /* c */ 2,],\r}";
    for (size_t i = 0; i < 2 * COUNT_OF(encodings) - 1; i++) {
        in_case("%s %zu", encodings[i / 2], i % 2);
        const text content = encoded(s, i % 2 ? marked : marked + 3, encodings[i / 2]);
        const cJSON *root = json_parse(s, content.bytes, content.length);
        EXPECT(!strcmp(json_text(s, root, "d", ""), "Hénon – €"));
        EXPECT(json_count(json_member(root, "x")) == 2);
        EXPECT_NEAR(real_to_double(json_real(s, json_member(root, "x")->child, "x")), 0.1, 0);
    }
}

TEST(json_read, keeps_every_digit_and_the_case_of_keys)
{
    const text content = json_from(s, "{'b': 1.00000000000000000000000001, 'B': 1}");
    const cJSON *root = json_parse(s, content.bytes, content.length);
    EXPECT_NEAR(real_to_double(real_sub(json_real(s, json_member(root, "b"), "b"),
                                        json_real(s, json_member(root, "B"), "B"))),
                1e-26, 1e-40);
}

TEST(json_read, says_what_is_wrong_and_where)
{
    static const char *const cases[][2] = {
        {"{'a': 1, 'a': 2}", "\"a\" appears twice"},
        {"{'a': {'b': 1, '\\u0062': 2}}", "twice"},
        {"{'a': 1} x", "after the closing"},
        {"{\n 'a': 1/6}", "line 2, column 7: an expression needs quotes"},
        {"{'a': 3//4\n}", "needs quotes"},
        {"{'a': [1 2]}", "expected ','"},
        {"{'a': 1", "the file ends"},
        {"", "expected a JSON object"},
        {"{a: 1}", "double quotes"},
        {"{“a”: 1}", "straight"},
        {"{'a\\u0000': 1}", "\\u0000"},
        {"{'a': 'C:\\x'}", "backslash"},
        {"{'a': '\\ud800'}", "surrogate"},
        {"{'a': '\\u12'}", "hexadecimal"},
        {"{'a' 1}", "':'"},
        {"{/* ", "never ends"},
        {"{'a': 'x\n}", "no closing quote"},
        {"{'a': NaN}", "expected a number"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, cases[i][0]), cases[i][1]);
    EXPECT_HAS(
        failure_of(s, parse,
                   text_of(s, "{'a': %s", (char *)memset(NEW(s, char, 1000001), '[', 1000000))),
        "deeper than the limit");
}
