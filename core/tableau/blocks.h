/* Splits the stages into the smallest blocks that can be computed one after another. */
#ifndef GLINT_TABLEAU_BLOCKS_H
#define GLINT_TABLEAU_BLOCKS_H

#include "base/scope.h"

typedef struct stage_block {
    size_t size;
    const size_t *stages; /* ascending */
    bool implicit;
} stage_block;

typedef struct stage_blocks {
    size_t count;
    stage_block *items; /* each depends only on itself and earlier ones */
    size_t implicit_stages, largest;
} stage_blocks;

/* A is stages by stages, row by row. */
stage_blocks split_into_blocks(scope *s, size_t stages, const double *A);

#endif
