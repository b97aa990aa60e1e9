#include "equations/equations.h"
#include "ode/ode.h"
#include "support/harness.h"

static double slope_of(scope *s, const char *formula)
{
    const text json = ode_translate(s, "test.ode", text_from(s, text_of(s, "x'=%s", formula)));
    const equations e = equations_parse(json.owner, "test.ode", json);
    const real *value = graph_constant(e.graph, e.slopes[0]);
    return value ? real_to_double(*value) : (double)NAN;
}

typedef struct example {
    const char *formula;
    double value;
} example;

/* The values are those that XPPAUT 6.11 prints. */
TEST(ode_formula, operators_and_functions_mean_what_they_do_to_xppaut)
{
    static const example plain[] = {{"-2^2", -4},
                                    {"-2**2", -4},
                                    {"8/2/2", 2},
                                    {"8/2*2", 8},
                                    {"1+1&0", 1},
                                    {"0&0+1", 1},
                                    {"1|0&0", 1},
                                    {"0&1|1", 1},
                                    {"1|0+1", 2},
                                    {"2*1|0", 1},
                                    {".5&1", 1},
                                    {"1<2&3<2", 0},
                                    {"3>2|0>1", 1},
                                    {"2^2>3", 1},
                                    {"3>=3", 1},
                                    {"not(2)+3", 3},
                                    {"mod(-1,3)", 2},
                                    {"mod(5.5,2)", 1.5},
                                    {"flr(-1.5)", -2},
                                    {"sign(0)", 0},
                                    {"heav(0)", 1},
                                    {"LOG(exp(2))", 2},
                                    {"log10(100)", 2},
                                    {"1.e-1*80.", 8},
                                    {"max(1,2)", 2},
                                    {"cos(PI)", -1},
                                    {"2*if(0)then(3)else(4)^2", 32},
                                    {"sum(3,1)of(i')", 0},
                                    {"sum(1.7,3.7)of(i')", 6},
                                    {"sum(1,3)of(i'^2)+1", 15},
                                    {"if(-1)then(3)else(4)", 3},
                                    {"sum(1,2)of(sum(1,3)of(i'))", 12}};
    for (size_t i = 0; i < COUNT_OF(plain); i++) {
        in_case("%s", plain[i].formula);
        EXPECT_NEAR(slope_of(s, plain[i].formula), plain[i].value, 1e-15);
        EXPECT(!*take_warnings());
    }
}

TEST(ode_formula, where_xppaut_departs_from_custom_it_is_followed_with_a_warning)
{
    static const example odd[] = {{"2^3^2", 64}, {"[1-3]^2", -4}, {"1+2<4", 2}, {"2<1+4", 4},
                                  {"2*3>4", 0},  {"-1<2", -1},    {"3>2>1", 0}};
    for (size_t i = 0; i < COUNT_OF(odd); i++) {
        in_case("%s", odd[i].formula);
        EXPECT_NEAR(slope_of(s, odd[i].formula), odd[i].value, 0);
        EXPECT_HAS(take_warnings(), "test.ode: line 1: as in XPPAUT");
    }
}

TEST(ode_formula, what_xppaut_refuses_may_be_written_as_in_equations_files)
{
    static const example more[] = {{"2^-1*4", 2}, {"2*-3", -6},         {"2--3", 5},
                                   {"2!=3", 1},   {"if(1<0, 1, 2)", 2}, {"−3² × √4", -18},
                                   {"1 # one", 1}};
    for (size_t i = 0; i < COUNT_OF(more); i++) {
        in_case("%s", more[i].formula);
        EXPECT_NEAR(slope_of(s, more[i].formula), more[i].value, 0);
    }
}
