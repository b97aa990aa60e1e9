#include "support/shell.h"

TEST(latex, each_kind_of_method_has_its_usual_layout)
{
    const char *butcher = silently(s, "glint analyze rk4 --latex");
    EXPECT_HAS(butcher, "\\begin{array}{c|cccc}");
    EXPECT_HAS(butcher,
               "\\hline\n  & \\frac{1}{6} & \\frac{1}{3} & \\frac{1}{3} & \\frac{1}{6} \\\\");
    write_json(s, "m.json", "{'alpha': [1, -4, 3], 'beta': [0, 0, 2]}");
    EXPECT_HAS(silently(s, "glint analyze m.json --latex"), "\\left[\\begin{array}{c|cc}");
    write_json(s, "m.json", "{'A': [['-pi/10^7']], 'b': [1]}");
    EXPECT_HAS(string_at(s, glint_json(s, "analyze m.json --latex"), "latex"),
               "-3.141592653589793 \\times 10^{-7}");
    EXPECT_HAS(silently(s, "glint analyze verlet --latex"), "\\mathrm{kick} & ");
}
