#include "plot/thinning.h"

#include "support/harness.h"

TEST(thinning, an_envelope_loses_no_spike_and_a_trail_covers_the_whole_run)
{
    enum { COUNT = 3000001 };
    envelope *e = NEW(s, envelope, 1);
    trail *t = NEW(s, trail, 1);
    for (int i = 0; i < COUNT; i++) {
        envelope_add(e, i, i == 1234567 ? 9 : i == COUNT - 1 ? -7 : sin(i));
        trail_add(t, (point){i, 0, 0});
    }
    const curve drawn = envelope_curve(s, e), path = trail_curve(t);
    int spikes = 0;
    for (size_t i = 0; i < drawn.count; i++) {
        spikes +=
            (drawn.points[i].x == 1234567 && drawn.points[i].y == 9) || drawn.points[i].y == -7;
        EXPECT(i == 0 || drawn.points[i].x >= drawn.points[i - 1].x);
    }
    EXPECT(spikes == 2 && path.points[0].x == 0 && path.points[path.count - 1].x > 0.999 * COUNT);
}

/* The count is binomial, with a standard deviation of about 100. */
TEST(thinning, scattered_points_keep_every_branch_of_a_cycle)
{
    trail *t = NEW(s, trail, 1);
    for (int i = 0; i < 8 * TRAIL_POINTS; i++)
        trail_scatter(t, (point){i, i % 4, 0});
    const curve kept = trail_curve(t);
    double counts[4] = {0};
    for (size_t i = 0; i < kept.count; i++)
        counts[(size_t)kept.points[i].y]++;
    for (size_t k = 0; k < 4; k++)
        EXPECT_NEAR(counts[k], TRAIL_POINTS / 4.0, 600);
}
