#include "method/composition.h"

#include "base/limits.h"
#include "method/coefficients.h"
#include "method/forms.h"

void read_composition_of(scope *s, const cJSON *root, const method_file *base, method_file *file)
{
    refuse_beside(s, root, "of", (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
    const matrix weights = read_row(s, root, "composition");
    if (!splitting_present(&base->splitting))
        refuse(s,
               "\"of\" must name a splitting method, such as verlet, and %s is not one; without "
               "\"of\", the steps are those of the midpoint rule",
               base->name);
    const size_t cost = weights.columns * splitting_cost(&base->splitting);
    if (cost >= MAX_STAGES)
        refuse(s, "%zu kicks reach the limit of %d", cost, MAX_STAGES);
    file->splitting = splitting_composed(s, &base->splitting, weights);
}
