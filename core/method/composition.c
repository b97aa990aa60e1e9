#include "method/composition.h"

#include "analysis/compose.h"
#include "analysis/derive.h"
#include "analysis/rounding.h"
#include "base/limits.h"
#include "method/coefficients.h"
#include "method/forms.h"

void read_composition_of(scope *s, const cJSON *root, const method_file *base, method_file *file)
{
    refuse_beside(s, root, "of",
                  (const char *[]){"A", "U", "B", "V", "b", "c", "alpha", "beta", NULL});
    const matrix weights = read_row(s, root, "composition");
    if (!splitting_present(&base->splitting)) {
        for (size_t i = 0; i < weights.columns; i++)
            if (real_is_zero(weights.entries[i]))
                refuse(s, "composition[%zu] must not be zero", i);
        const int claimed = file->claims.order;
        file->glm = compose_method(s, &base->glm, weights,
                                   claimed ? MINIMUM(claimed, MAX_START_ORDER) : MAX_START_ORDER);
        return;
    }
    const size_t cost = weights.columns * splitting_cost(&base->splitting);
    if (cost >= MAX_STAGES)
        refuse(s, "%zu kicks reach the limit of %d", cost, MAX_STAGES);
    file->splitting = splitting_composed(s, &base->splitting, weights);
    const tableau moves = {.A = base->splitting.drifts, .B = base->splitting.kicks};
    file->splitting.digits.inherited =
        digits_to_inherit_from(&moves, base->splitting.digits, weights);
}
