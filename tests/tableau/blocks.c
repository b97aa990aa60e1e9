#include "tableau/blocks.h"

#include "support/harness.h"

TEST(blocks, structure_is_read_from_a_in_any_stage_order)
{
    /* Stage 3 is explicit; 0 and 2 are coupled and need it; 1 is diagonal and needs those. */
    const double A[] = {0, 0, 1, 1, /**/ 1, 1, 0, 0, /**/ 1, 0, 0, 0, /**/ 0, 0, 0, 0};
    const stage_blocks found = split_into_blocks(s, 4, A);
    const stage_block *b = found.items;
    EXPECT(found.count == 3 && found.implicit_stages == 3 && found.largest == 2);
    EXPECT(b[0].stages[0] == 3 && !b[0].implicit);
    EXPECT(b[1].size == 2 && b[1].stages[0] == 0 && b[1].stages[1] == 2 && b[1].implicit);
    EXPECT(b[2].stages[0] == 1 && b[2].implicit);
}
