#include "cli/progress.h"

#include "base/clock.h"
#include "base/format.h"

#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* There is one terminal, so there is one bar. */
static bool on_screen;

void progress_erase(void)
{
    if (on_screen)
        (void)fputs("\r\033[K", stderr);
    on_screen = false;
}

void print_warning(const char *message)
{
    progress_erase();
    (void)fprintf(stderr, "glint: warning: %s\n", message);
}

static numeral duration(double seconds)
{
    numeral words;
    if (seconds < 100)
        format_into(words.text, sizeof words.text, "%.0f s", ceil(seconds));
    else if (seconds < 6000)
        format_into(words.text, sizeof words.text, "%.0f min", seconds / 60);
    else
        format_into(words.text, sizeof words.text, "%.1f h", seconds / 3600);
    return words;
}

void progress_update(progress *p, double done, double total)
{
    static const char full[] = "##############################";
    const int width = sizeof full - 1;
    const double now = clock_seconds(), share = done / total;
    if (!progress_has_begun(p))
        *p = (progress){done, now, isatty(STDERR_FILENO) ? now + 0.3 : (double)INFINITY};
    if (now < p->due || done <= p->first)
        return;
    p->due = now + 0.1;
    (void)fprintf(stderr, "\r[%-*.*s] %3d%%  %s left\033[K", width, (int)(share * width), full,
                  (int)(100 * share),
                  duration((now - p->began) * (total - done) / (done - p->first)).text);
    on_screen = true;
}
