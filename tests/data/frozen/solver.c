/* Plain fixed-point iteration, for version 1 of the solver's table and blocks of up to 64 numbers.
 */
#include <glint/solver.h>

static void *create(const glint_system *system, char *message, size_t size)
{
    return (void *)system;
}

static glint_outcome solve(void *state, const glint_block *block)
{
    const glint_system *system = state;
    const size_t dim = system->instance->dim;
    double before[64] = {0}, after[64] = {0};
    glint_progress progress = {0};
    glint_verdict verdict = GLINT_GO_ON;
    while (verdict == GLINT_GO_ON) {
        glint_stage_values(block, dim, block->slopes, before);
        if (glint_stage_slopes(system, block, before, block->slopes))
            return GLINT_UNSOLVED;
        glint_stage_values(block, dim, block->slopes, after);
        verdict = glint_judge(&progress, glint_stage_change(block, dim, before, after));
    }
    return verdict == GLINT_CONVERGED ? GLINT_SOLVED : GLINT_UNSOLVED;
}

GLINT_SOLVER(.name = "plain", .create = create, .solve = solve);
