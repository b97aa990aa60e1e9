#include "plot/figure.h"

#include "base/console.h"
#include "base/file.h"
#include "base/process.h"
#include "report/grid.h"

#include <string.h>

/* Okabe and Ito's colours, which colour-blind readers can tell apart. */
static const unsigned COLOURS[] = {0x0072B2, 0xD55E00, 0x009E73, 0xCC79A7,
                                   0xE69F00, 0x56B4E9, 0x000000};
static const char VIRIDIS[] = "(0 '#440154', 1 '#3B528B', 2 '#21908C', 3 '#5DC863', 4 '#FDE725')";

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

typedef enum medium { TERMINAL, SVG, CAIRO } medium;

/* gnuplot escapes text for XML, but lets character references through, and what XML forbids. */
static const char *xml_safe(scope *s, const char *string)
{
    static const char *const swaps[][2] = {
        {"&#", "&#x26;#"}, {"]]>", "]]&#x3E;"}, {"\xEF\xBF\xBE", "?"}, {"\xEF\xBF\xBF", "?"}};
    text safe = text_new(s);
    while (*string) {
        size_t i = 0;
        while (i < COUNT_OF(swaps) && strncmp(string, swaps[i][0], strlen(swaps[i][0])) != 0)
            i++;
        if (i < COUNT_OF(swaps)) {
            text_add(&safe, "%s", swaps[i][1]);
            string += strlen(swaps[i][0]);
        } else {
            text_append(&safe, string++, 1);
        }
    }
    return safe.bytes;
}

/* gnuplot runs what stands between backticks, even in a string. In octal they are only characters.
 * A digit that follows is in octal too, or gnuplot 5 would take it for a fourth of the escape. */
static const char *quoted(scope *s, const char *string, medium m)
{
    const char *shown = printable(s, string ? string : "");
    text literal = text_new(s);
    bool escaped = false;
    for (const char *c = m == SVG ? xml_safe(s, shown) : shown; *c; c++) {
        escaped = strchr("`\"\\@$#;'", *c) || (escaped && *c >= '0' && *c <= '9');
        if (escaped)
            text_add(&literal, "\\%03o", (unsigned)*c);
        else
            text_append(&literal, c, 1);
    }
    return text_of(s, "\"%s\"", literal.bytes);
}

static void set_terminal(text *script, const figure *f, const char *path)
{
    const size_t rows = (f->count + f->columns - 1) / f->columns;
    const size_t width = f->columns == 1 ? 760 : 560 * f->columns,
                 height = rows == 1 ? 480 : 60 + 280 * rows;
    if (text_ends_with(path, ".png"))
        text_add(script, "set terminal pngcairo size %zu,%zu font ',11' noenhanced\n", width,
                 height);
    else if (text_ends_with(path, ".svg"))
        text_add(
            script,
            "set terminal svg size %zu,%zu font 'sans-serif,13' background 'white' noenhanced\n",
            width, height);
    else if (text_ends_with(path, ".pdf"))
        text_add(script, "set terminal pdfcairo size %.2f,%.2f font ',12' noenhanced\n",
                 (double)width / 110, (double)height / 110);
    else
        text_add(script, "set terminal dumb size 79,%zu nofeed noenhanced\n", 2 + 20 * f->count);
}

static bool is_grid(const curve *c)
{
    return c->mark == MARK_HEAT || c->mark == MARK_REGION;
}

static bool is_drawable(const panel *p, point at)
{
    return isfinite(at.x) && isfinite(at.y) && (!p->log_x || at.x > 0) && (!p->log_y || at.y > 0);
}

static bool has_points(const panel *p, const curve *c)
{
    for (size_t i = 0; i < c->count; i++)
        if (is_drawable(p, c->points[i]))
            return true;
    return false;
}

static void add_data(text *script, const panel *p, const curve *c)
{
    for (const point *at = c->points; at < c->points + c->count; at++) {
        const double z =
            c->mark == MARK_GROUPS ? COLOURS[(size_t)at->z % COUNT_OF(COLOURS)] : at->z;
        if (is_drawable(p, *at))
            text_add(script, "%s %s %s\n", format_double(at->x).text, format_double(at->y).text,
                     isfinite(z) ? format_double(z).text : "NaN");
        else if (c->mark == MARK_LINE)
            text_add(script, "\n"); /* a gap */
    }
    text_add(script, "e\n");
}

static void add_style(text *script, const curve *c)
{
    const double dot = c->count > 5000 ? 0.15 : c->count > 200 ? 0.3 : 0.7;
    const size_t symbols[] = {7, 5, 9, 11, 13, 6, 4, 8};
    if (is_grid(c))
        text_add(script, "using 1:2:3 with image");
    else if (c->mark == MARK_GROUPS)
        text_add(script, "using 1:2:3 with points pt 7 ps %g lc rgb variable", dot);
    else if (c->mark == MARK_DOTS)
        text_add(script, "using 1:2 with points pt 7 ps %g", dot);
    else if (c->mark == MARK_LINE)
        text_add(script, "using 1:2 with lines lw 1.2");
    else
        text_add(script, "using 1:2 with linespoints lw 1.5 pt %zu",
                 symbols[c->colour % COUNT_OF(symbols)]);
    if (!is_grid(c) && c->mark != MARK_GROUPS)
        text_add(script, " lc rgb '#%06X'", COLOURS[c->colour % COUNT_OF(COLOURS)]);
}

/* gnuplot's own choice of up to eleven labels makes long ones run into each other. */
static void add_tics(text *script, const panel *p, char axis)
{
    double low = INFINITY, high = -INFINITY;
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        for (const point *at = c->points; at < c->points + c->count; at++)
            if (is_drawable(p, *at)) {
                low = fmin(low, axis == 'x' ? at->x : at->y);
                high = fmax(high, axis == 'x' ? at->x : at->y);
            }
    const double least = (high - low) / 6, unit = pow(10, floor(log10(least)));
    if ((axis == 'x' ? p->log_x : p->log_y) || !isnormal(unit) || least < 1e-6 * fabs(high))
        text_add(script, "set %ctics autofreq\n", axis);
    else
        text_add(script, "set %ctics %g\n", axis,
                 unit * (least <= 2 * unit   ? 2
                         : least <= 5 * unit ? 5
                                             : 10));
}

static void add_axes(text *script, const panel *p, medium m)
{
    scope *s = script->owner;
    text_add(script, "set title %s\nset xlabel %s\nset ylabel %s\nset cblabel %s\n",
             quoted(s, p->title, m), quoted(s, p->x_label, m), quoted(s, p->y_label, m),
             quoted(s, p->z_label, m));
    text_add(script, "%sset logscale x\n%sset logscale y\n", p->log_x ? "" : "un",
             p->log_y ? "" : "un");
    add_tics(script, p, 'x');
    add_tics(script, p, 'y');
    text_add(script, "set size %s\n", p->square && m != TERMINAL ? "ratio -1" : "noratio");
    text_add(script, "set autoscale\nset autoscale %s\n",
             p->count && is_grid(p->curves) ? "fix" : "cb");
    if (p->count && p->curves->mark == MARK_REGION)
        text_add(
            script,
            "unset colorbox\nset cbrange [0:1]\nset palette defined (0 'white', 1 '#56B4E9')\n");
    else
        text_add(script, "set colorbox\nset palette defined %s\n", VIRIDIS);
}

static void add_panel(text *script, const panel *p, medium m)
{
    add_axes(script, p, m);
    const char *joint = "plot";
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        if (has_points(p, c)) {
            text_add(script, "%s '-' ", joint);
            add_style(script, c);
            text_add(script, " title %s", quoted(script->owner, c->label, m));
            joint = ",";
        }
    text_add(script, "%s\n",
             *joint == ','
                 ? ""
                 : "unset logscale\nplot [0:1] [0:1] NaN with points ps 0 title 'nothing to draw'");
    for (const curve *c = p->curves; c < p->curves + p->count; c++)
        if (has_points(p, c))
            add_data(script, p, c);
}

void figure_draw(const figure *f, const char *path)
{
    scope *s = scope_child(f->owner);
    const medium m = !strcmp(path, "-") ? TERMINAL : text_ends_with(path, ".svg") ? SVG : CAIRO;
    const size_t columns = m == TERMINAL ? 1 : f->columns;
    text script = text_new(s);
    text_add(&script, "set encoding utf8\n");
    set_terminal(&script, f, path);
    text_add(&script,
             "set key outside bottom center horizontal Left reverse height 1\nset tics out "
             "nomirror\nset "
             "format '%%g'\n%s",
             m == TERMINAL ? "" : "set grid front lt 1 lc rgb '#E0000000'\n");
    text_add(&script, "set multiplot layout %zu,%zu title %s\n", (f->count + columns - 1) / columns,
             columns, quoted(s, f->title, m));
    for (size_t i = 0; i < f->count; i++)
        add_panel(&script, &f->panels[i], m);
    text_add(&script, "unset multiplot\n");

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
