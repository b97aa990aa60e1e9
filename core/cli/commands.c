#include "cli/commands.h"

/* clang-format off */
const command commands[COMMAND_COUNT] = {
    [RUN] = {"PROBLEM", "Integrate one orbit",
        "glint run kepler -m 4124D -o orbit.csv\n"
        "glint run kepler -p e=0.3 --until '20*pi' --every 10 --plot orbit.png\n"
        "glint run henon-heiles --until 1e4 --section q1=0 --direction up -o section.csv"},
    [LIST] = {"[methods|problems|solvers]", "Show what is on the search path",
        "glint list\n"
        "glint list methods --json"},
    [ANALYZE] = {"[METHOD]",
        "Find a method's order, symmetry, G-symplecticity, parasitism and stability",
        "glint analyze 4124D\n"
        "glint analyze 4123A --series\n"
        "glint analyze 4124 --sweep x=-1/4:1/4:5\n"
        "glint analyze leapfrog --complete whole.json"},
    [OPTIMIZE] = {"FAMILY", "Find the member of a family of methods with the least error",
        "glint optimize 4124:x=0.2 -o best.json"},
    [COMPARE] = {"PROBLEM", "Run several methods side by side",
        "glint compare kepler -m 4124D,suzuki,gauss8 --until 100\n"
        "glint compare kepler -m 4124D,gauss6 --until 10 --step 0.1 --convergence"},
    [NEW_FILE] = {"NAME", "Write a problem or a method to start from",
        "glint new swing.ode\n"
        "glint new spring\n"
        "glint new swing --equations\n"
        "glint new mine --method"},
    [BUILD] = {"SOURCE", "Compile a .c, .cpp or equations file to a plugin",
        "glint build spring.c\n"
        "glint build swing.json --emit-c"},
    [VERIFY] = {"PROBLEM",
        "Check a problem's Jacobian, batched form and invariants",
        "glint verify spring.c\n"
        "glint verify fpu-chain -p n=50"},
    [ENSEMBLE] = {"PROBLEM", "Integrate many orbits",
        "glint ensemble kepler --sweep e=0:0.8:9 --until 100 -o orbits.csv\n"
        "glint ensemble pendulum --sweep q=0.5:3:6 --until 100 --lyapunov"},
    [PERIODIC] = {"PROBLEM", "Refine a periodic orbit, and find its stability",
        "glint periodic pendulum --y0 p=0,q=2 --period 8\n"
        "glint periodic henon-heiles --y0 q1=0,q2=0.3,p2=0 --level H=1/8 --adjust p1 --period 6"},
    [RESUME] = {"CHECKPOINT", "Go on from a checkpoint",
        "glint run kepler --until 100 --every 100 -o long.csv --checkpoint long.ckpt\n"
        "glint resume long.ckpt --until 200"},
    [HELP] = {"[COMMAND]", "Explain a command", "glint help run"},
};
/* clang-format on */
