#include "plot/figure.h"

#include "base/console.h"
#include "base/file.h"
#include "base/process.h"
#include "plot/framing.h"
#include "plot/quoting.h"

#include <string.h>

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const unsigned COLOURS[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                   0xE69F00, 0x56B4E9, 0x000000};

panel *figure_add_panel(figure *f, panel p)
{
    f->panels = scope_reserve(f->owner, f->panels, &f->capacity, f->count + 1, sizeof p);
    f->panels[f->count] = p;
    return &f->panels[f->count++];
}

void figure_add_curve(figure *f, panel *p, curve c)
{
    p->curves = scope_reserve(f->owner, p->curves, &p->capacity, p->count + 1, sizeof c);
    p->curves[p->count++] = c;
}

void figure_check(scope *s, const char *path)
{
    if (strcmp(path, "-") != 0 && !text_ends_with(path, ".png") && !text_ends_with(path, ".svg") &&
        !text_ends_with(path, ".pdf"))
        refuse(s, "--plot %s: the name must end with .png, .svg or .pdf, or be - for the terminal",
               path);
    if (!process_find(s, "gnuplot"))
        refuse(s, "--plot needs gnuplot, which was not found; install it (Debian: gnuplot-nox)");
}

/* Text and lines grow with a picture that is larger than usual, as for print. Returns how much. */
static double set_terminal(text *script, const figure *f, const char *path)
{
    const size_t rows = (f->count + f->columns - 1) / f->columns;
    const bool tall = f->count == 1 && f->panels->aspect != ASPECT_FREE;
    const double usual_width = f->columns == 1 ? 760 : 560 * (double)f->columns,
                 usual_height = rows > 1 ? 60 + 280 * (double)rows
                                : tall   ? 640
                                         : 480,
                 width = f->width ? (double)f->width : usual_width,
                 height = f->height ? (double)f->height : usual_height,
                 zoom = fmax(1, fmin(width / usual_width, height / usual_height));
    if (text_ends_with(path, ".png"))
        text_add(script, "set terminal pngcairo size %g,%g font ',%.3g' linewidth %.3g", width,
                 height, 11 * zoom, zoom);
    else if (text_ends_with(path, ".svg"))
        text_add(script,
                 "set terminal svg size %g,%g font 'sans-serif,%.3g' linewidth %.3g background "
                 "'white'",
                 width, height, 13 * zoom, zoom);
    else if (text_ends_with(path, ".pdf"))
        text_add(script, "set terminal pdfcairo size %.2f,%.2f font ',%.3g' linewidth %.3g",
                 width / 110, height / 110, 12 * zoom, zoom);
    else
        text_add(script, "set terminal dumb size 79,%zu nofeed", 2 + 20 * f->count);
    text_add(script, " noenhanced\n");
    return zoom;
}

static void add_data(text *script, const panel *p, const curve *c)
{
    for (const point *at = c->points; at < c->points + c->count; at++) {
        const double z =
            c->mark == MARK_GROUPS ? COLOURS[(size_t)at->z % COUNT_OF(COLOURS)] : at->z;
        const bool blank = !isfinite(z) || (p->z.log && c->mark == MARK_HEAT && z <= 0);
        if (is_drawable(p, c, *at))
            text_add(script, "%s %s %s\n", format_double(at->x).text, format_double(at->y).text,
                     blank ? "NaN" : format_double(z).text);
        else if (c->mark == MARK_LINE)
            text_add(script, "\n"); /* a gap */
    }
    text_add(script, "e\n");
}

static void add_colour(text *script, const curve *c)
{
    if (c->shaded)
        text_add(script, " lc palette");
    else if (c->mark == MARK_GROUPS)
        text_add(script, " lc rgb variable");
    else if (!is_grid(c))
        text_add(script, " lc rgb '#%06X'", COLOURS[c->colour % COUNT_OF(COLOURS)]);
}

static void add_style(text *script, const panel *p, const curve *c, double zoom)
{
    const double dot = c->count > 5000 ? 0.15 : c->count > 200 ? 0.3 : 0.7;
    const size_t symbols[] = {7, 5, 9, 11, 13, 6, 4, 8};
    text_add(script, "using 1:2%s with ",
             is_grid(c) || c->shaded || c->mark == MARK_GROUPS ? ":3" : "");
    if (is_grid(c))
        text_add(script, "image%s", p->x.log || p->y.log ? " pixels" : "");
    else if (c->mark == MARK_GROUPS || c->mark == MARK_DOTS)
        text_add(script, "points pt 7 ps %.3g", dot * zoom * (c->shaded ? 1.5 : 1));
    else if (c->mark == MARK_LINE)
        text_add(script, "lines lw 1.2");
    else
        text_add(script, "linespoints lw 1.5 pt %zu ps %.3g",
                 symbols[c->colour % COUNT_OF(symbols)], zoom);
    add_colour(script, c);
}

/* The key has a dot that is large enough to show its colour. */
static void add_curve(text *script, const panel *p, const curve *c, medium m, double zoom)
{
    text_add(script, " '-' ");
    add_style(script, p, c, zoom);
    if (c->label && c->mark == MARK_DOTS) {
        text_add(script, " notitle, NaN with points pt 7 ps %.3g", zoom);
        add_colour(script, c);
    }
    text_add(script, " title %s", quoted(script->owner, c->label, m));
}

static void add_panel(text *script, const panel *p, medium m, double zoom)
{
    scope *s = script->owner;
    text_add(script, "set title %s\nset xlabel %s\nset ylabel %s\nset cblabel %s offset 1\n",
             quoted(s, p->title, m), quoted(s, p->x.label, m), quoted(s, p->y.label, m),
             quoted(s, p->z.label, m));
    add_scales(script, p, m != TERMINAL);
    if (m != TERMINAL && !(p->count && p->curves->mark == MARK_HEAT))
        text_add(script, "set grid %s lt 1 lc rgb '#E0000000'\n",
                 p->count && is_grid(p->curves) ? "front" : "back");
    const char *joint = "plot";
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        if (is_visible(p, c)) {
            text_add(script, "%s", joint);
            add_curve(script, p, c, m, zoom);
            joint = ",";
        }
    text_add(script, "%s\n",
             *joint == ',' ? ""
                           : "unset logscale\nset xtics 1\nset ytics 1\nplot [0:1] [0:1] NaN with "
                             "points ps 0 title 'nothing to draw'");
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        if (is_visible(p, c))
            add_data(script, p, c);
}

void figure_draw(const figure *f, const char *path)
{
    scope *s = scope_child(f->owner);
    const medium m = !strcmp(path, "-") ? TERMINAL : text_ends_with(path, ".svg") ? SVG : CAIRO;
    const size_t columns = m == TERMINAL ? 1 : f->columns;
    text script = text_new(s);
    text_add(&script, "set encoding utf8\n");
    const double zoom = set_terminal(&script, f, path);
    text_add(&script, "set key outside bottom center horizontal Left reverse height 1\n"
                      "set tics out nomirror\nset clip two\n");
    if (f->count == 1) {
        panel only = *f->panels;
        only.title = only.title ? text_of(s, "%s: %s", only.title, f->title) : f->title;
        add_panel(&script, &only, m, zoom);
    } else {
        text_add(&script, "set multiplot layout %zu,%zu title %s\n",
                 (f->count + columns - 1) / columns, columns, quoted(s, f->title, m));
        for (size_t i = 0; i < f->count; i++)
            add_panel(&script, &f->panels[i], m, zoom);
        text_add(&script, "unset multiplot\n");
    }

    const char *command[] = {"gnuplot", "--default-settings", "/dev/stdin", NULL};
    const process_result drawn =
        process_run(s, (strings){command, COUNT_OF(command) - 1, 0}, script);
    if (!drawn.succeeded || !drawn.output.length)
        fail(s, GLINT_FAILED, "gnuplot cannot draw %s: %s", path, text_trim(s, drawn.errors.bytes));
    if (m == TERMINAL)
        console_write(s, drawn.output);
    else
        file_replace(s, path, drawn.output.bytes, drawn.output.length);
    scope_close(s);
}
