#include "tableau/blocks.h"

/* needs[i * n + j]: stage i is stage j, or depends on it by some path (Warshall's algorithm). */
static unsigned char *dependencies(scope *s, size_t n, const double *A)
{
    unsigned char *needs = NEW(s, unsigned char, n *n);
    for (size_t i = 0; i < n * n; i++)
        needs[i] = A[i] != 0 || i % (n + 1) == 0;
    for (size_t k = 0; k < n; k++)
        for (size_t i = 0; i < n; i++)
            if (i != k && needs[i * n + k])
                for (size_t j = 0; j < n; j++)
                    needs[i * n + j] |= needs[k * n + j];
    return needs;
}

/* A stage is ready when every stage that it needs is placed, or needs it in turn. */
static size_t first_ready(size_t n, const unsigned char *needs, const bool *placed)
{
    for (size_t i = 0;; i++) {
        bool ready = !placed[i];
        for (size_t j = 0; ready && j < n; j++)
            ready = !needs[i * n + j] || placed[j] || needs[j * n + i];
        if (ready)
            return i;
    }
}

stage_blocks split_into_blocks(scope *s, size_t stages, const double *A)
{
    stage_blocks blocks = {.items = NEW(s, stage_block, stages)};
    size_t *order = NEW(s, size_t, stages);
    scope *work = scope_child(s);
    const unsigned char *needs = dependencies(work, stages, A);
    bool *placed = NEW(work, bool, stages);
    for (size_t count = 0; count < stages;) {
        const size_t i = first_ready(stages, needs, placed);
        stage_block block = {.stages = order + count};
        for (size_t j = 0; j < stages; j++)
            if (needs[i * stages + j] && !placed[j]) {
                placed[j] = true;
                order[count++] = j;
                block.size++;
            }
        block.implicit = block.size > 1 || A[i * stages + i] != 0;
        blocks.implicit_stages += block.implicit ? block.size : 0;
        blocks.largest = MAXIMUM(blocks.largest, block.size);
        blocks.items[blocks.count++] = block;
    }
    scope_close(work);
    return blocks;
}
