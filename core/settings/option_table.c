#include "settings/options.h"

const char *const command_names[COMMAND_COUNT] = {
    [RUN] = "run",       [LIST] = "list",   [ANALYZE] = "analyze", [COMPARE] = "compare",
    [NEW_FILE] = "new",  [BUILD] = "build", [VERIFY] = "verify",   [ENSEMBLE] = "ensemble",
    [RESUME] = "resume", [HELP] = "help"};

bool option_takes_array(option_id id)
{
    return id == OPT_Y0 || id == OPT_AT || id == OPT_INITIAL;
}

#define IN(command) (1U << (command))

enum {
    ORBITS = IN(RUN) | IN(ENSEMBLE),
    STEPPING = ORBITS | IN(COMPARE),
    REPORTING = STEPPING | IN(RESUME) | IN(ANALYZE),
};

/* clang-format off */
const option_entry option_table[] = {
    {OPT_METHOD, ORBITS, "method", 'm', "METHOD", 
     "A method's name or file, in place of the problem's, or of gauss16 under error control", "4124D"},
    {OPT_METHOD, IN(COMPARE), "method", 'm', "A,B,...", "The methods' names or files", "4124D"},
    {OPT_METHOD, IN(NEW_FILE), "method", 0, NULL, "Write a method file"},
    {OPT_START, STEPPING, "start", 0, "standard|accurate",
     "An accurate start goes beyond the method's order, to shrink the parasitic component",
     "standard"},
    {OPT_SOLVER, STEPPING, "solver", 0, "SOLVER",
     "auto, fixed-point, newton, or a solver plugin's name or file", "auto"},
    {OPT_STEP, STEPPING, "step", 0, "H", "The step size (default: the problem's)"},
    {OPT_TOLERANCE, STEPPING, "tolerance", 0, "TOL",
     "Choose steps for this relative error, by default with gauss16; if no step is known, that is "
     "done to round-off"},
    {OPT_MAX_STEP, STEPPING, "max-step", 0, "H", "The longest step that error control may choose"},
    {OPT_CLOCK, STEPPING, "clock", 0, "EXPR",
     "Step evenly in a new time tau, with dt/dtau = EXPR; --step is then in tau"},
    {OPT_FROM, STEPPING, "from", 0, "T0", "The initial time (default: the problem's, or 0)"},
    {OPT_UNTIL, STEPPING, "until", 0, "T", "The final time (default: the problem's)"},
    {OPT_UNTIL, IN(RESUME), "until", 0, "T", "A new final time"},
    {OPT_STEPS, STEPPING, "steps", 0, "N", "The number of steps; with --until, it sets the step"},
    {OPT_STEPS, IN(RESUME), "steps", 0, "N", "A new number of steps, counted from the start"},
    {OPT_Y0, STEPPING | IN(VERIFY), "y0", 0, "A,B,...",
     "The initial state (default: the problem's), or some components, as in q1=0.4,p2=2"},
    {OPT_LEVEL, STEPPING, "level", 0, "EQUATION", "Start on a surface, such as H=1/8"},
    {OPT_ADJUST, STEPPING, "adjust", 0, "NAME",
     "The component that --level solves for; it takes the least root that is not negative"},
    {OPT_PARAM, STEPPING | IN(VERIFY), "param", 'p', "NAME=VALUE",
     "A parameter of the problem; repeatable"},
    {OPT_EVERY, STEPPING, "every", 0, "K", "Take a sample every K steps"},
    {OPT_SAMPLES, STEPPING, "samples", 0, "N", "Take about N samples, in place of any that the problem spaces", "1000"},
    {OPT_AT, IN(RUN), "at", 0, "T1,T2,...", "Give the solution at these times, in place of samples"},
    {OPT_SECTION, ORBITS, "section", 0, "EQUATION",
     "Give the crossings of a surface, such as q1=0 or 't=0 mod 2*pi', in place of samples"},
    {OPT_DIRECTION, ORBITS, "direction", 0, "up|down|both",
     "The crossings that count: where left minus right rises with t, falls, or both", "both"},
    {OPT_STOP, ORBITS, "stop", 0, "CONDITION",
     "End an orbit where it first crosses a surface, such as x=2, or is in a region, such as 'x>2'; "
     "repeatable"},
    {OPT_TRANSIENT, ORBITS, "transient", 0, "T",
     "Let so much of the span pass before rows, events and exponents begin"},
    {OPT_SHOW, ORBITS, "show", 0, "NAME=EXPR", "Add a column for an expression; repeatable"},
    {OPT_LYAPUNOV, ORBITS, "lyapunov", 0, NULL, "Find the largest Lyapunov exponent"},
    {OPT_ESTIMATE, IN(RUN) | IN(RESUME), "estimate", 0, NULL,
     "Estimate the error of the final state, by running again with finer steps"},
    {OPT_INITIAL, IN(ENSEMBLE), "initial", 0, "FILE",
     "A CSV or npy file with an orbit a row, and columns named after components or parameters"},
    {OPT_COLUMNS, IN(ENSEMBLE), "columns", 0, "NAME,...",
     "The names of the columns of --initial, if that is a plain array"},
    {OPT_SWEEP, IN(ENSEMBLE), "sweep", 0, "NAME=FROM:TO:COUNT",
     "Even values of a component or parameter; repeat it for a grid"},
    {OPT_THREADS, IN(ENSEMBLE) | IN(RESUME), "threads", 0, "N",
     "The threads of an ensemble (default: OMP_NUM_THREADS, or one a core)"},
    {OPT_CONVERGENCE, IN(COMPARE), "convergence", 0, NULL,
     "Halve the step, or tighten the tolerance, again and again, and give the error and the observed order"},
    {OPT_WORK_PRECISION, IN(COMPARE), "work-precision", 0, NULL,
     "The same runs, plotted as error against time and against evaluations"},
    {OPT_HALVINGS, IN(COMPARE), "halvings", 0, "N", "How often those two do so", "4"},
    {OPT_REFERENCE, IN(COMPARE), "reference", 0, "METHOD",
     "The method of their reference solution", "gauss16"},
    {OPT_SERIES, IN(ANALYZE), "series", 0, NULL, "Print the B-series of inputs, stages and outputs"},
    {OPT_COMPLETE, IN(ANALYZE), "complete", 0, "FILE",
     "Write the method with its start and finish; with no METHOD, complete FILE itself"},
    {OPT_EQUATIONS, IN(NEW_FILE), "equations", 0, NULL, "Write an equations file"},
    {OPT_EMIT_C, IN(BUILD), "emit-c", 0, NULL, "Give the C source, and do not compile it"},
    {OPT_MAN, IN(HELP), "man", 0, NULL, "Print the man page's source"},
    {OPT_COMPLETION, IN(HELP), "completion", 0, NULL, "Print the completion script for bash"},
    {OPT_OUTPUT, ORBITS | IN(COMPARE), "output", 'o', "FILE",
     "Write the rows as .csv or .npy; - is CSV on standard output"},
    {OPT_OUTPUT, IN(RESUME), "output", 'o', "FILE", "Write the remaining rows to a new file"},
    {OPT_OUTPUT, IN(BUILD), "output", 'o', "FILE", "The file to write (default: NAME.so)"},
    {OPT_PLOT, REPORTING, "plot", 0, "FILE",
     "Draw a picture as .png, .svg or .pdf; - draws in the terminal"},
    {OPT_AXES, ORBITS, "axes", 0, "X,Y", "The components to draw; either may be t"},
    {OPT_CHECKPOINT, ORBITS | IN(RESUME), "checkpoint", 0, "FILE",
     "Save the run now and then, at the end, and at an interrupt"},
    {OPT_CHECKPOINT_EVERY, ORBITS | IN(RESUME), "checkpoint-every", 0, "SECONDS",
     "The time between checkpoints", "60"},
    {OPT_STRICT, STEPPING | IN(RESUME), "strict", 0, NULL,
     "Exit with status 1 if a warning casts doubt on the numbers"},
    {OPT_JSON, REPORTING | IN(LIST) | IN(VERIFY), "json", 0, NULL, "Print the summary as JSON"},
    {OPT_HELP, ~0U, "help", 'h', NULL, "Print this help"},
    {0}};
/* clang-format on */
