#include "run/convoy.h"

#include "problem/bundle.h"
#include "run/rows.h"

enum { SHORTEST_LEG = 32, LONGEST_LEG = 512 }; /* steps between regroupings */

static void copy_integration(run *to, const run *from, lane_move move)
{
    bundle_copy_lane(run_integrator(to)->main->instance, run_integrator(from)->main->instance,
                     move);
    integrator_copy_lane(run_integrator(to), run_integrator(from), move);
}

/* The orbit that is going takes the lane of one that has retired, and that one takes its place. */
static void exchange(run *to, run *from, lane_move move)
{
    copy_integration(to, from, move);
    watch_exchange(to->watch, from->watch, move);
    const orbit going = from->orbits[move.from];
    from->orbits[move.from] = to->orbits[move.to];
    from->orbits[move.from].subject = going.subject;
    to->orbits[move.to] = going;
    to->orbits[move.to].subject = &to->watch->subjects[move.to];
    to->retired--;
    from->retired++;
}

static size_t first_going(const run *r)
{
    size_t lane = 0;
    while (!orbit_is_going(&r->orbits[lane]))
        lane++;
    return lane;
}

/* Past its stop an orbit may fly off, and hold up the iteration of the rest. So its lane does as a
 * neighbour does. */
static void calm_free_lanes(run *r)
{
    for (size_t lane = 0; r->retired && lane < ORBIT_LANES; lane++)
        if (lane >= r->count || r->orbits[lane].retired)
            copy_integration(r, r, (lane_move){lane, first_going(r)});
}

/* Fills the free lanes of the first runs from the last ones. */
static void regroup(run **runs, size_t count)
{
    run **last = runs + count - 1;
    for (run **r = runs; r <= last; r++) {
        for (size_t lane = 0; run_is_going(*r) && lane < (*r)->count; lane++) {
            while (!run_is_going(*last))
                last--;
            if (last > r && (*r)->orbits[lane].retired)
                exchange(*r, *last, (lane_move){lane, first_going(*last)});
        }
        if (run_is_going(*r))
            calm_free_lanes(*r);
    }
}

void convoy_run(run **runs, size_t count, const volatile sig_atomic_t *stop)
{
    const int64_t steps = (*runs)->plan->span.steps;
    bool going = true;
    for (int64_t done = 0; going && done < steps;) {
        done += MAXIMUM(SHORTEST_LEG, MINIMUM(done / 8, LONGEST_LEG));
        going = false;
        for (size_t i = 0; i < count && !*stop; i++) {
            run_advance(runs[i], done);
            going |= run_is_going(runs[i]);
        }
        if (going && !*stop)
            regroup(runs, count);
    }
    for (size_t i = 0; i < count && !*stop; i++)
        if (run_is_alive(runs[i]))
            run_finish(runs[i]);
}
