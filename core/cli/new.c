/* The files take their names from their paths, so the user's text never becomes part of one. */
#include "base/console.h"
#include "base/file.h"
#include "cli/commands.h"
#include "report/grid.h"
#include "study/outputs.h"

#include <string.h>
#include <sys/stat.h>

typedef struct starter {
    const char *extension, *next_command, *content;
} starter;

static const starter PLUGIN = {
    ".c", "run",
    "/* A mass on a spring. Change it, check it with `glint verify`, and run it with `glint run`.\n"
    " * Only `dim` and `rhs` are required; <glint/plugin.h> explains every field. */\n"
    "#include <glint/plugin.h>\n"
    "\n"
    "enum { P, Q, DIM };           /* the state */\n"
    "enum { K, PARAMETER_COUNT };  /* the parameters */\n"
    "\n"
    "/* dydt = f(t, y). A result other than 0 stops the run. */\n"
    "static int rhs(const glint_instance *self, double t, const double *y, double *dydt)\n"
    "{\n"
    "    dydt[P] = -self->parameters[K] * y[Q];\n"
    "    dydt[Q] = y[P];\n"
    "    return 0;\n"
    "}\n"
    "\n"
    "/* J[i * DIM + j] = d f_i / d y_j, and the rest is zero. Without it, differences serve. */\n"
    "static int jacobian(const glint_instance *self, double t, const double *y, double *J)\n"
    "{\n"
    "    J[P * DIM + Q] = -self->parameters[K];\n"
    "    J[Q * DIM + P] = 1;\n"
    "    return 0;\n"
    "}\n"
    "\n"
    "static double energy(const glint_instance *self, double t, const double *y)\n"
    "{\n"
    "    return (y[P] * y[P] + self->parameters[K] * y[Q] * y[Q]) / 2;\n"
    "}\n"
    "\n"
    "static void initial(const glint_instance *self, double *y)\n"
    "{\n"
    "    y[P] = 0;\n"
    "    y[Q] = 1;\n"
    "}\n"
    "\n"
    "static const char *const names[] = {\"p\", \"q\", NULL};\n"
    "static const glint_parameter parameters[] = {{.name = \"k\", .value = 1}, {0}};\n"
    "static const glint_invariant invariants[] = {{\"H\", energy}, {0}};\n"
    "\n"
    "/* Compiles rhs for each instruction set, and for many states at once. */\n"
    "GLINT_VECTORIZE(kernels, rhs, DIM, PARAMETER_COUNT);\n"
    "\n"
    "GLINT_PROBLEM(.dim = DIM, .rhs = rhs, .state_names = names, .parameters = parameters,\n"
    "              .invariants = invariants, .initial = initial, .until = 100,\n"
    "              .jacobian = jacobian, .kernels = kernels);\n"};

static const starter EQUATIONS = {".json", "run",
                                  "{\n"
                                  "  \"description\": \"A pendulum\",\n"
                                  "  \"p\": [\"p\"],\n"
                                  "  \"q\": [\"q\"],\n"
                                  "  \"parameters\": {\"g\": 9.81},\n"
                                  "  \"hamiltonian\": \"p^2/2 - g*cos(q)\",\n"
                                  "  \"initial\": {\"p\": 0, \"q\": 1},\n"
                                  "  \"until\": 100\n"
                                  "}\n"};

static const starter PLAIN_TEXT = {
    ".ode", "run",
    "# A pendulum, in XPPAUT's notation.\n"
    "x' = v\n"
    "v' = -g*sin(x)\n"
    "par g=9.81\n"
    "init x=1, v=0\n"
    "\n"
    "# The exact solution keeps this constant, so its drift shows the error.\n"
    "invariant E = v^2/2 - g*cos(x)\n"
    "\n"
    "# The length of the run, and the time between rows. The steps are chosen for you.\n"
    "@ total=100, dt=0.05\n"
    "done\n"};

static const starter METHOD = {
    ".json", "analyze",
    "{\n"
    "  \"description\": \"A symmetric method with two values; its start and finish are derived\",\n"
    "  \"order\": 4,\n"
    "  \"A\": [[\"1/6\", 0, 0],\n"
    "        [\"1/6\", \"1/6\", 0],\n"
    "        [\"1/3\", \"2/3\", \"1/6\"]],\n"
    "  \"U\": [[1, \"-1/3\"], [1, \"1/3\"], [1, \"-1/3\"]],\n"
    "  \"B\": [[\"1/4\", \"1/2\", \"1/4\"],\n"
    "        [\"1/4\", \"1/2\", \"1/4\"]],\n"
    "  \"V\": [[1, 0], [0, -1]]\n"
    "}\n"};

/* As one word for a shell. */
static const char *shell_word(scope *s, const char *path)
{
    static const char plain[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_+./-";
    const char *word = text_of(s, "%s%s", *path == '-' ? "./" : "", printable(s, path));
    return word[strspn(word, plain)]
               ? text_of(s, "'%s'", text_join(s, text_split(s, word, "'"), "'\\''"))
               : word;
}

glint_status command_new(scope *s, options *o)
{
    options_exclude(s, o, OPT_EQUATIONS, OPT_METHOD);
    const char *name = o->operand;
    const starter *kind = option_given(o, OPT_METHOD) ? &METHOD
                          : option_given(o, OPT_EQUATIONS) || text_ends_with(name, ".json")
                              ? &EQUATIONS
                          : text_ends_with(name, ".ode") ? &PLAIN_TEXT
                                                         : &PLUGIN;
    if (!*path_name(name))
        refuse(s, "'%s' names no file", name);
    const char *path =
        text_ends_with(name, kind->extension) ? name : text_of(s, "%s%s", name, kind->extension);
    if (!lstat(path, &(struct stat){0}))
        refuse(s, "%s exists already; choose another name", path);
    output_check(s, path, (strings){0});
    file_replace(s, path, kind->content, strlen(kind->content));
    text note = text_new(s);
    text_add(&note, "Wrote %s. Next: glint %s %s\n", printable(s, path), kind->next_command,
             shell_word(s, path));
    console_write(s, note);
    return GLINT_OK;
}
