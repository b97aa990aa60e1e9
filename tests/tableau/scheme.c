#include "support/orbits.h"

TEST(scheme, rounding_keeps_a_symplectic_method_exactly_symplectic)
{
    static const char *const names[] = {"gauss4",  "gauss6", "gauss8",   "gauss12",
                                        "gauss16", "suzuki", "kahan-li8"};
    for (size_t m = 0; m < COUNT_OF(names); m++) {
        const scheme *c = &method_load(s, names[m], false)->step;
        for (size_t i = 0; i < c->stages; i++)
            for (size_t j = 0; j < c->stages; j++)
                EXPECT(c->B[i] == 1 && real_equal(real_add(real_of(c->A[i * c->stages + j]),
                                                           real_of(c->A[j * c->stages + i])),
                                                  real_of(1)),
                       "%s", names[m]);
    }
}
