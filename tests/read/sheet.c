#include "read/sheet.h"

#include "support/harness.h"

static column_role role_of(const void *context, strings header, const char *name)
{
    (void)context;
    (void)header;
    return strcmp(name, "id") == 0 ? COLUMN_SPARE : COLUMN_ASKED;
}

static sheet sheet_from(scope *s, const char *content)
{
    return sheet_parse(s, (text){.bytes = (char *)content, .length = strlen(content)},
                       (sheet_terms){text_split(s, "p q e", " "), role_of});
}

static void parse(scope *s, const char *content)
{
    sheet_from(s, content);
}

TEST(sheet, reads_what_spreadsheets_save)
{
    static const char *const forms[] = {
        "p,q\n0.5,-1\n2,0.25\n",
        "# p,q\n0.5,-1\n# 7,7\n2,0.25\n",
        "p;q\r\n0,5;-1\r\n2;0,25",
        "p\tq\n0,5\t−1\n2\t0,25\n",
        "\"p\",\"q\"\n\"0,5\",\"-1\"\n\"2\",\"0,25\"\n",
        "\uFEFFStarting points,,\n,,\nP, Q ,\n\n0.5,-1,\n,,\n2,1/4,\n",
        "q,id,p\n-1,7,.5\n2.5E-1,8,2\n",
        "p_initial,Q_initial\n0.5,-1\n2,0.25\n",
        "p_initial,q_initial,p\n7,-1,0.5\n7,0.25,2\n",
        "sep=;\np;q\n0.5;-1\n2;0.25\n",
        "# note\np,name,q\r0.5,\"a \"\"b\"\",\nc\",-1\r2,d,0.25\r"};
    for (size_t i = 0; i < COUNT_OF(forms); i++) {
        in_case("%s", forms[i]);
        const sheet found = sheet_from(s, forms[i]);
        const double wanted[2][2] = {{0.5, -1}, {2, 0.25}};
        EXPECT(found.rows == 2 && found.columns == 2);
        for (size_t k = 0; k < found.rows * found.columns; k++)
            EXPECT_NEAR(found.values[k], wanted[k / 2][k % 2], 0);
    }
    EXPECT_HAS(take_warnings(), "the column 'name' is ignored");
}

TEST(sheet, refuses_what_is_ambiguous)
{
    static const char *const cases[][2] = {{"p,q\n0,5,1\n", "line 2 has 3 cells"},
                                           {"p,q\n\"1,234\",1\n", "decimals or thousands"},
                                           {"p;q\n1.234;0,5\n", "decimals or thousands"},
                                           {"p,q\n1,\n", "line 2, column q: the cell is empty"},
                                           {"p,q\n1/2/2024,1\n", "a date"},
                                           {"p,q\n(0.5),1\n", "could mean a negative"},
                                           {"p,qq\n1,2\n", "did you mean 'q'"},
                                           {"p,P\n1,2\n", "twice"},
                                           {"1,2\n3,4\n", "no header"},
                                           {"p,q\n", "no rows"},
                                           {"p,qq\n1,pi/2\n", "did you mean 'q'"},
                                           {"p,q\n1,2\n#DIV/0!,3\n", "line 3, column p"},
                                           {"p,q\n####,3\n1,2\n", "line 2, column p"},
                                           {"p,q\n\"1,2\n", "quote"},
                                           {"p,q\n1,nan\n", "finite"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        EXPECT_HAS(failure_of(s, parse, cases[i][0]), cases[i][1]);
    EXPECT_NEAR(sheet_from(s, "p\n0,5\n").values[0], 0.5, 0);
}
