#include "support/shell.h"

#include <math.h>

/* q = cos(w t) */
TEST(readout, definitions_and_outputs_serve_every_expression)
{
    write_json(s, "o.json",
               "{'parameters': {'w': 2, 'half': 'pi/w'}, 'p': ['p'], 'q': ['q'], 'initial': [0, 1],"
               " 'definitions': {'V': 'w^2*_1/2', '_1': 'q^2', 'u': 'if(q<=1, mod(hypot(q,1.2),1), "
               "7)'}, 'hamiltonian': 'p^2/2 + V',"
               " 'outputs': {'x': '3*q'}}");
    const char *rows =
        succeeds(s, "glint run o.json --until half --section x=1.5 --show V --show 'T=H-V' -o -");
    EXPECT_HAS(rows, "t,p,q,H_error,x,V,T\n");
    EXPECT_NEAR(cell(s, rows, 0, "t"), M_PI / 6, 1e-12);
    EXPECT_NEAR(cell(s, rows, 0, "T"), 1.5, 1e-12);
    const cJSON *summary = glint_json(
        s, "run o.json --clock '1/(1+V+x^2)' -m gauss8 --step 0.01 --until 1 --checkpoint c");
    EXPECT_NEAR(number_at(s, summary, "outputs/x"), 3 * cos(2), 1e-10);
    EXPECT_NEAR(number_at(s, glint_json(s, "resume c --until w"), "outputs/x"), 3 * cos(4), 1e-10);
    rows = succeeds(
        s, "glint ensemble o.json --sweep w=1:3:2 --until 2 --section q=0.5 --show V -o -");
    EXPECT_NEAR(cell(s, rows, 1, "V"), 9.0 / 8, 1e-12);
    rows = succeeds(s, "glint run o.json --until 1 --section 'q=if(t>=0,0.5,0)' --show u -o -");
    EXPECT_NEAR(cell(s, rows, 0, "u"), 0.3, 1e-12);
    fails(s, 2, "from orbit to orbit", "glint ensemble o.json --sweep w=1:3:2 --until half");
    fails(s, 2, "a component already", "glint run o.json --show q=1");
}
