#include "report/progress.h"

#include "base/clock.h"
#include "base/format.h"

#include <stdio.h>
#include <unistd.h>

struct progress {
    double first, total, began, due;
};

/* There is one terminal, so there is one bar. */
static bool on_screen;

void progress_erase(void)
{
    if (on_screen)
        (void)fputs("\r\033[K", stderr);
    on_screen = false;
}

static void erase_at_close(void *unused)
{
    (void)unused;
    progress_erase();
}

progress *progress_new(scope *s, double done, double total)
{
    progress *p = NEW(s, progress, 1);
    const double now = clock_seconds();
    *p = (progress){done, total, now, isatty(STDERR_FILENO) ? now + 0.3 : (double)INFINITY};
    scope_defer(s, erase_at_close, NULL);
    return p;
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

void progress_update(progress *p, double done)
{
    static const char full[] = "##############################";
    const int width = sizeof full - 1;
    const double now = clock_seconds(), share = done / p->total;
    if (now < p->due || done <= p->first)
        return;
    p->due = now + 0.1;
    (void)fprintf(stderr, "\r[%-*.*s] %3d%%  %s left\033[K", width, (int)(share * width), full,
                  (int)(100 * share),
                  duration((now - p->began) * (p->total - done) / (done - p->first)).text);
    on_screen = true;
}
