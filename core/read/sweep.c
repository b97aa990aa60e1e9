#include "read/sweep.h"

#include "algebra/parser.h"

#include <math.h>
#include <string.h>

sweep sweep_read(scope *s, const char *source, int64_t so_far, double most, const char *noun)
{
    const strings parts = text_split(s, source, "=:");
    if (parts.count != 4 || source[strcspn(source, "=:")] != '=')
        refuse(s, "write NAME=FROM:TO:COUNT");
    const double count = real_to_double(parse_constant(s, parts.items[3]));
    if (count < 1 || count != floor(count) || count * (double)so_far > most)
        refuse(s, "COUNT must be a whole number from 1, and the %s at most %g in all", noun, most);
    return (sweep){parts.items[0], parse_constant(s, parts.items[1]),
                   parse_constant(s, parts.items[2]), (int64_t)count};
}

real sweep_point(const sweep *range, int64_t index)
{
    const real share =
        real_div(real_of((double)index), real_of((double)MAXIMUM(range->count - 1, 1)));
    return real_add(range->from, real_mul(share, real_sub(range->to, range->from)));
}
