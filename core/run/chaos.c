#include "run/chaos.h"

#include <string.h>

static const char EXPONENT[] = "lyapunov_";

void chaos_add_names(scope *s, const chaos_plan *c, strings *names)
{
    if (c->lyapunov)
        strings_add(s, names, "lyapunov");
    for (size_t k = 1; k <= c->exponents; k++)
        strings_add(s, names, text_of(s, "%s%zu", EXPONENT, k));
    if (c->megno)
        strings_add(s, names, "megno");
    if (c->sali)
        strings_add(s, names, "sali");
}

bool is_chaos_name(const char *name)
{
    const size_t stem = sizeof EXPONENT - 1;
    if (!strncmp(name, EXPONENT, stem))
        return name[stem] && !name[stem + strspn(name + stem, "0123456789")];
    return !strcmp(name, "lyapunov") || !strcmp(name, "megno") || !strcmp(name, "sali");
}
