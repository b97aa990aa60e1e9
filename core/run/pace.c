#include "run/pace.h"

#include "base/clock.h"

bool pace_run(run *r, const volatile sig_atomic_t *stop, pause_handler *on_pause, void *context)
{
    const double usual_seconds = 0.01;
    for (int64_t burst = 1; !run_headway(r).arrived && !*stop;) {
        const double began = clock_seconds();
        if (!run_advance(r, run_steps(r) + burst))
            return false;
        const double seconds = clock_seconds() - began;
        burst = seconds < usual_seconds       ? 2 * burst
                : seconds > 4 * usual_seconds ? burst / 2 + 1
                                              : burst;
        if (on_pause)
            on_pause(context, seconds);
    }
    return !*stop;
}
