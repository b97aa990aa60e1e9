/* The interface between glint and a problem y' = f(t, y). This is a whole plugin:
 *
 *     #include <glint/plugin.h>
 *
 *     static int rhs(const glint_instance *self, double t, const double *y, double *dydt)
 *     {
 *         dydt[0] = -y[1];
 *         dydt[1] = y[0];
 *         return 0;
 *     }
 *
 *     GLINT_PROBLEM(.name = "oscillator", .dim = 2, .rhs = rhs);
 *
 * It links to nothing of glint's: `cc -O2 -shared -fPIC $(pkg-config --cflags glint)` builds it.
 *
 * Rules for every callback:
 *   - Its result depends on its arguments alone. Calls come in any order and from any thread,
 *     though never two at once on one instance.
 *   - The arrays belong to the host, last for the call only, and do not overlap.
 *   - An `int` result is 0 for success.
 *   - It returns normally: no longjmp, and no C++ exception.
 *
 * A plugin built with this header loads in every later glint. To that end glint_problem,
 * glint_instance and glint_lanes only ever grow at their ends, and the other structs never change.
 * A field that is left out is zero, and zero always means "not given". */
#ifndef GLINT_PLUGIN_H
#define GLINT_PLUGIN_H

#include <math.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#define GLINT_PLUGIN_VERSION 1

/* Where the Jacobian's entry (i, j) = d f_i / d y_j is stored. Every layout is row by row. */
typedef enum glint_layout {
    GLINT_DENSE,  /* values[i * dim + j] */
    GLINT_BANDED, /* values[i * (lower + 1 + upper) + lower + j - i], for -lower <= j - i <= upper
                   */
    GLINT_SPARSE  /* values[k], where row_start[i] <= k < row_start[i + 1] and columns[k] = j */
} glint_layout;

/* The entries of the Jacobian that can differ from zero. Worth stating even without a `jacobian`
 * callback: finite differences and factorisations both use it. */
typedef struct glint_structure {
    glint_layout layout;
    size_t lower, upper;     /* banded: the diagonals below and above the main one */
    const size_t *row_start; /* sparse: dim + 1 offsets from 0; the plugin's, until `destroy` */
    const size_t *columns;   /* sparse: ascending within each row; likewise the plugin's */
} glint_structure;

/* A problem with values for its parameters. The host owns it; only `create` may write to it. */
typedef struct glint_instance {
    size_t dim;
    const double *parameters; /* in the order of glint_problem.parameters */
    void *data;               /* the plugin's own */
    glint_structure structure;
} glint_instance;

/* Many states at once, as a structure of arrays: component i of lane l is y[i * count + l]. Lanes
 * are the stages of one step or the orbits of an ensemble, so each has its own time and parameters.
 * Read the parameters from here, not from the instance. Where an instance has `data`, every lane
 * has that instance's parameters. */
enum { GLINT_LANE_GROUP = 8 };
typedef struct glint_lanes {
    size_t count;             /* a multiple of GLINT_LANE_GROUP */
    const double *t;          /* t[l] */
    const double *parameters; /* parameter k of lane l is parameters[k * count + l] */
} glint_lanes;

/* Writes all of dydt = f(t, y). */
typedef int glint_rhs(const glint_instance *self, double t, const double *y, double *dydt);

/* Writes f for every lane. A lane that fails gets NaN, and no lane may affect another. */
typedef void glint_rhs_lanes(const glint_instance *self, const glint_lanes *lanes, const double *y,
                             double *dydt);

/* Instruction sets. AVX2 includes FMA; AVX-512 is F, DQ and VL. */
typedef enum glint_simd { GLINT_BASELINE, GLINT_AVX2, GLINT_AVX512 } glint_simd;

/* The right-hand side compiled for one instruction set. GLINT_KERNELS writes these. */
typedef struct glint_kernel {
    glint_rhs *rhs;
    glint_rhs_lanes *rhs_lanes;
    glint_simd simd;
} glint_kernel;

/* Half of f, for a state of n momenta and n positions: the force p', or the velocity q'. `p`, `q`
 * and `rate` have n numbers each, in the order of the pairs. See glint_problem.force. */
typedef int glint_half(const glint_instance *self, double t, const double *p, const double *q,
                       double *notes, double *rate);

/* The same in lanes, where number i of lane l is at [i * count + l] in all four arrays. */
typedef void glint_half_lanes(const glint_instance *self, const glint_lanes *lanes, const double *p,
                              const double *q, double *notes, double *rate);

/* A half compiled for one instruction set. GLINT_VECTORIZE_HALF writes a list of these. */
typedef struct glint_half_kernel {
    glint_half *one;
    glint_half_lanes *lanes; /* may be NULL */
    glint_simd simd;
} glint_half_kernel;

/* A momentum and its position, by their places in the state. */
typedef struct glint_pair {
    size_t momentum, position;
    double inverse_mass; /* q' = inverse_mass * p, unless there is a `velocity` */
} glint_pair;

typedef struct glint_parameter {
    const char *name;
    double value;            /* the default */
    double minimum, maximum; /* inclusive; both zero for no limits */
    int integer;             /* nonzero: whole numbers only */
    const char *description;
} glint_parameter;

/* A quantity that the exact solution keeps constant. */
typedef struct glint_invariant {
    const char *name;
    double (*value)(const glint_instance *self, double t, const double *y);
} glint_invariant;

/* Any other quantity that is to be a column: a name and a function, likewise. */
typedef glint_invariant glint_output;

/* Only `rhs` and a dimension are required. All that the table points to lasts as long as the
 * plugin is loaded. A list ends with an entry that is all zero. C++ wants the fields in this
 * order. */
typedef struct glint_problem {
    int version; /* GLINT_PLUGIN_VERSION */
    size_t size; /* sizeof(glint_problem) */

    const char *name;
    const char *description; /* one line */
    size_t dim;
    glint_rhs *rhs;

    /* The components are y1, y2, ... unless `state_names` lists them or `name_state` writes one. */
    const char *const *state_names;
    void (*name_state)(const glint_instance *self, size_t index, char *name, size_t size);

    const glint_parameter *parameters;
    const glint_invariant *invariants;

    /* Defaults for a run. `y` arrives zeroed. */
    void (*initial)(const glint_instance *self, double *y);
    double step, until;

    /* Writes the Jacobian in the instance's layout. `values` arrives zeroed. */
    int (*jacobian)(const glint_instance *self, double t, const double *y, double *values);
    glint_structure structure;

    /* `create` finds dim and structure as this table has them, and may change them and set `data`.
     * It returns NULL, or a constant string that says why it refuses. `destroy` follows each
     * `create` that succeeded. */
    const char *(*create)(glint_instance *self);
    void (*destroy)(glint_instance *self);

    /* Speed. The host takes the best of `kernels` that its own instruction set allows, and
     * otherwise `rhs` and `rhs_lanes`. */
    glint_rhs_lanes *rhs_lanes;
    const glint_kernel *kernels;

    /* Structure, which makes implicit methods faster, and lets splitting methods run. With a
     * `force`, the state is momenta and positions in pairs, and `rhs` must agree with the halves.
     *   - `pair` finds pair i as {i, dim / 2 + i, 1}, and may change it. Only the mass may depend
     *     on parameters that leave the dimension as it is.
     *   - A `velocity` is for a q' that is not a multiple of its own p.
     *   - Unless the problem is `coupled`, the force depends on t and q alone, and the velocity
     *     on p alone. The other array then holds no meaning.
     *   - A coupled force may write so many `notes`, such as sines, that depend on t and q alone.
     *     The velocity gets those for its own t and q. */
    const glint_half_kernel *force, *velocity;
    void (*pair)(const glint_instance *self, size_t i, glint_pair *pair);
    int coupled;
    size_t notes;

    /* More defaults for a run. The method is a name, or a path from the plugin's folder. */
    const char *method;
    double tolerance;

    /* H, where the state is all momenta and then all positions, and f is (-dH/dq, dH/dp). A change
     * of clock then keeps a method symplectic. If H depends on t, give its partial derivative. */
    double (*hamiltonian)(const glint_instance *self, double t, const double *y);
    double (*hamiltonian_by_t)(const glint_instance *self, double t, const double *y);

    const glint_output *outputs;

    /* Names for a user's expressions, as in "r2 = x^2 + y^2; r = sqrt(r2)". A formula may use the
     * state, t, parameters, outputs, invariants, and the definitions before it. */
    const char *definitions;

    /* More defaults for a run: the initial time, and the time between rows. With a `from`, an
     * `until` of 0 is a final time like any other. */
    double from, spacing;

    /* The right-hand side of the variational equation, whose state is y and then a tangent vector
     * d: it writes f(t, y) and then J d. Tangent vectors then run in lanes, and no Jacobian is
     * formed for them. GLINT_VECTORIZE writes this list, given twice the dimension. */
    const glint_kernel *variational;

    /* Writes `step` and `until`, where they depend on the parameters. */
    void (*span)(const glint_instance *self, double *step_and_until);

    /* Nonzero if `initial` is right only at the time `from`. */
    int starts_at_from;

    /* Lets a start be given in velocities, where the state is all momenta and then all positions,
     * and the last dim / 2 outputs are the velocities. `momenta` is given velocities and then
     * positions. With `initial_velocities`, a start at other positions keeps those. */
    void (*momenta)(const glint_instance *self, double t, const double *y, double *p);
    void (*initial_velocities)(const glint_instance *self, double *v);
} glint_problem;

#ifdef __cplusplus
#define GLINT_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define GLINT_EXPORT __attribute__((visibility("default")))
#endif

/* The first two fields of a glint_problem that a program hands to libglint itself. */
#define GLINT_PROBLEM_HEADER .version = GLINT_PLUGIN_VERSION, .size = sizeof(glint_problem)

/* Defines the one symbol that a problem plugin exports. */
#define GLINT_PROBLEM(...)                                                                         \
    GLINT_EXPORT const glint_problem glint_problem_table = {GLINT_PROBLEM_HEADER, __VA_ARGS__}

/* Vector code in one line. For a right-hand side with a small fixed dimension,
 *
 *     GLINT_VECTORIZE(kernels, rhs, 4, 1);        (4 components, 1 parameter)
 *     GLINT_PROBLEM(..., .kernels = kernels);
 *
 * derives the batched form and compiles both for each instruction set. It is two steps, which can
 * be used apart: GLINT_LANES defines a glint_rhs_lanes from a glint_rhs, and GLINT_KERNELS compiles
 * a pair. The compiler vectorises the lanes at -O3 -fno-math-errno. Add -fno-tree-slp-vectorize:
 * the host stores a small state number by number, and a vector load of it would have to wait. */
#define GLINT_VECTORIZE(name, rhs, dim, parameter_count)                                           \
    GLINT_LANES(name##_lanes, rhs, dim, parameter_count)                                           \
    GLINT_KERNELS(name, rhs, name##_lanes)

#define GLINT_LANES(name, rhs, dim, parameter_count)                                               \
    static inline void name(const glint_instance *self, const glint_lanes *lanes,                  \
                            const double *__restrict y, double *__restrict dydt)                   \
    {                                                                                              \
        const glint_lanes all_ = *lanes;                                                           \
        const glint_instance shared_ = *self;                                                      \
        GLINT_EACH_LANE(lane, all_.count) {                                                        \
            double state_[dim], slope_[dim], parameters_[(parameter_count) + 1];                   \
            glint_instance own_ = shared_;                                                         \
            own_.parameters = parameters_;                                                         \
            GLINT_UNROLLED(k_, parameter_count)                                                    \
                parameters_[k_] = all_.parameters[k_ * all_.count + lane];                         \
            GLINT_UNROLLED(i_, dim)                                                                \
                state_[i_] = y[i_ * all_.count + lane];                                            \
            const int failed_ = rhs(&own_, all_.t[lane], state_, slope_);                          \
            GLINT_UNROLLED(i_, dim)                                                                \
                dydt[i_ * all_.count + lane] = failed_ ? (double)NAN : slope_[i_];                 \
        }                                                                                          \
    }

#define GLINT_KERNELS(name, rhs, rhs_lanes)                                                        \
    GLINT_FOR_EACH_SET(GLINT_CLONE, glint_kernel, name, rhs, rhs_lanes)

/* The same three for a force or a velocity, on a fixed number of pairs:
 *
 *     GLINT_VECTORIZE_HALF(forces, force, 2, 1);       (2 pairs, 1 parameter)
 *     GLINT_PROBLEM(..., .force = forces);
 *
 * With notes, use the two steps: the force writes them, and the velocity reads them. */
#define GLINT_VECTORIZE_HALF(name, half, pairs, parameter_count)                                   \
    GLINT_HALF_LANES(name##_lanes, half, pairs, parameter_count, 0, 0)                             \
    GLINT_HALF_KERNELS(name, half, name##_lanes)

#define GLINT_HALF_LANES(name, half, pairs, parameter_count, notes_read, notes_written)            \
    static inline void name(const glint_instance *self, const glint_lanes *lanes,                  \
                            const double *__restrict p, const double *__restrict q,                \
                            double *__restrict notes, double *__restrict rate)                     \
    {                                                                                              \
        const glint_lanes all_ = *lanes;                                                           \
        const glint_instance shared_ = *self;                                                      \
        GLINT_EACH_LANE(lane, all_.count) {                                                        \
            double p_[pairs], q_[pairs], rate_[pairs], notes_[(notes_read) + (notes_written) + 1], \
                parameters_[(parameter_count) + 1];                                                \
            glint_instance own_ = shared_;                                                         \
            own_.parameters = parameters_;                                                         \
            GLINT_UNROLLED(k_, parameter_count)                                                    \
                parameters_[k_] = all_.parameters[k_ * all_.count + lane];                         \
            GLINT_UNROLLED(i_, pairs) {                                                            \
                p_[i_] = p[i_ * all_.count + lane];                                                \
                q_[i_] = q[i_ * all_.count + lane];                                                \
            }                                                                                      \
            GLINT_UNROLLED(i_, notes_read)                                                         \
                notes_[i_] = notes[i_ * all_.count + lane];                                        \
            const int failed_ = half(&own_, all_.t[lane], p_, q_, notes_, rate_);                  \
            GLINT_UNROLLED(i_, pairs)                                                              \
                rate[i_ * all_.count + lane] = failed_ ? (double)NAN : rate_[i_];                  \
            GLINT_UNROLLED(i_, notes_written)                                                      \
                notes[i_ * all_.count + lane] = notes_[i_];                                        \
        }                                                                                          \
    }

#define GLINT_HALF_KERNELS(name, half, half_lanes)                                                 \
    GLINT_FOR_EACH_SET(GLINT_CLONE_HALF, glint_half_kernel, name, half, half_lanes)

/* Loops over `count` lanes in whole groups, which the compiler turns into vector instructions. */
#define GLINT_EACH_LANE(lane, count)                                                               \
    for (size_t lane##_group = 0; lane##_group < (count); lane##_group += GLINT_LANE_GROUP)        \
    GLINT_INDEPENDENT for (size_t lane = lane##_group; (lane) != lane##_group + GLINT_LANE_GROUP;  \
                           (lane)++)

#ifdef __clang__
#define GLINT_INDEPENDENT
#else
#define GLINT_INDEPENDENT _Pragma("GCC ivdep") _Pragma("GCC unroll 1")
#endif

/* With -DGLINT_VECTOR_MATH and -lm, lanes call the C library's vector functions, which are good to
 * 4 units in the last place. GCC cannot vectorise the sine and cosine of one angle, because it
 * merges them; in lanes, call glint_lane_sincos, or glint_lane_cos for that cosine. */
#if defined GLINT_VECTOR_MATH && defined __x86_64__ && defined __GLIBC__ && !defined __clang__ &&  \
    !defined __cplusplus && !defined __FAST_MATH__
#define GLINT_VECTOR_FUNCTION __attribute__((const, nothrow, simd("notinbranch")))
GLINT_VECTOR_FUNCTION double sin(double), cos(double), exp(double), log(double),
    pow(double, double);
GLINT_VECTOR_FUNCTION double glint_lane_cos(double) __asm__("cos");
#else
#define glint_lane_cos cos
#endif

/* The sine and cosine of x with no call and no branch, so that a loop over lanes is vectorised.
 * They are exactly odd and even, and good to about one unit in the last place. From |x| = 2^26 they
 * are NaN; the next two functions have no such limit. */
static inline __attribute__((always_inline)) void glint_lane_sincos(double x, double *sine,
                                                                    double *cosine)
{
#if defined __FAST_MATH__ || defined __ASSOCIATIVE_MATH__ || __FINITE_MATH_ONLY__ ||               \
    __FLT_EVAL_METHOD__ == 2
    *sine = sin(x); /* such arithmetic would undo the roundings below */
    *cosine = cos(x);
#else
    /* x = n pi/2 + r + low. Adding 1.5 * 2^52 rounds to a whole number, which stands in the low
     * bits. The first three parts of pi/2 are so short that their products are exact. */
    const double to_whole = 6755399441055744.0;
    const double part[] = {105414357 / 67108864.0, 8935985 / 9007199254740992.0,
                           -120384742 / 2417851639229258349412352.0, -1.9034889620193266e-25};
    const double shifted = x * 0.6366197723675814 + to_whole, n = shifted - to_whole;
    const double checked = x + x * 2.6787715179656683e+300 * 0; /* 2^998 x overflows at the limit */
    const double exact = checked - n * part[0] - n * part[1], r = exact - n * part[2];
    const double low = exact - r - n * part[2] - n * part[3];

    /* Minimax polynomials for |r| <= 0.8. */
    const double z = r * r, z2 = z * z;
    const double odd = (-0.1666666666666662 + z * 0.00833333333331984) +
                       z2 * ((-0.00019841269827728812 + z * 2.7557312965199933e-06) +
                             z2 * (-2.5050643629524898e-08 + z * 1.5890126984486914e-10));
    const double even = (0.041666666666666574 - z * 0.0013888888888869803) +
                        z2 * ((2.4801587286801627e-05 - z * 2.755731358278151e-07) +
                              z2 * (2.0875619295291286e-09 - z * 1.1354295643980682e-11));
    const double of_r[] = {r + (r * z * odd + low), 1 + (z2 * even - r * (0.5 * r + low))};

    /* Each quarter turn exchanges the two, and changes a sign. */
    uint64_t turns, s, c;
    __builtin_memcpy(&turns, &shifted, sizeof turns);
    __builtin_memcpy(&s, &of_r[0], sizeof s);
    __builtin_memcpy(&c, &of_r[1], sizeof c);
    const uint64_t exchange = (s ^ c) & (0 - (turns & 1));
    s ^= exchange ^ (turns >> 1 << 63);
    c ^= exchange ^ ((turns + 1) >> 1 << 63);
    __builtin_memcpy(sine, &s, sizeof s);
    __builtin_memcpy(cosine, &c, sizeof c);
#endif
}

/* For any x. The C library takes those beyond the limit. */
static inline void glint_sincos(double x, double *sine, double *cosine)
{
    glint_lane_sincos(x, sine, cosine);
    if (__builtin_expect(__builtin_isnan(*sine), 0)) {
        *sine = sin(x);
        *cosine = cos(x);
    }
}

/* The same, vectorised, for GLINT_LANE_GROUP angles in a row. */
static inline void glint_sincos_group(const double *__restrict x, double *__restrict sines,
                                      double *__restrict cosines)
{
    uint64_t all = 0;
    GLINT_EACH_LANE(lane, GLINT_LANE_GROUP) {
        uint64_t bits;
        glint_lane_sincos(x[lane], sines + lane, cosines + lane);
        __builtin_memcpy(&bits, sines + lane, sizeof bits);
        all |= bits;
    }
    if (__builtin_expect((all >> 62 & 1) != 0, 0)) /* a bit that NaN has, and no sine */
        for (size_t lane = 0; lane < GLINT_LANE_GROUP; lane++)
            if (__builtin_isnan(sines[lane])) {
                sines[lane] = sin(x[lane]);
                cosines[lane] = cos(x[lane]);
            }
}

/* The rest serves the macros above. */
#define GLINT_UNROLLED(index, count)                                                               \
    _Pragma("GCC unroll 64") for (size_t index = 0; (index) != (count); (index)++)

#if defined __x86_64__
#define GLINT_FOR_EACH_SET(clone, type, name, one, lanes)                                          \
    clone(name##_baseline, one, lanes, flatten)                                                    \
    clone(name##_avx2, one, lanes, flatten, target("avx2,fma"))                                    \
    clone(name##_avx512, one, lanes, flatten, target("avx512f,avx512dq,avx512vl,fma"))             \
    static const type name[] = {{name##_baseline, name##_baseline_lanes, GLINT_BASELINE},          \
                                {name##_avx2, name##_avx2_lanes, GLINT_AVX2},                      \
                                {name##_avx512, name##_avx512_lanes, GLINT_AVX512},                \
                                {NULL, NULL, GLINT_BASELINE}}
#else
#define GLINT_FOR_EACH_SET(clone, type, name, one, lanes)                                          \
    clone(name##_baseline, one, lanes, flatten)                                                    \
    static const type name[] = {{name##_baseline, name##_baseline_lanes, GLINT_BASELINE},          \
                                {NULL, NULL, GLINT_BASELINE}}
#endif

#define GLINT_CLONE_HALF(name, half, half_lanes, ...)                                              \
    __attribute__((__VA_ARGS__)) static int name(                                                  \
        const glint_instance *self, double t, const double *__restrict p,                          \
        const double *__restrict q, double *__restrict notes, double *__restrict rate)             \
    {                                                                                              \
        return half(self, t, p, q, notes, rate);                                                   \
    }                                                                                              \
    __attribute__((__VA_ARGS__)) static void name##_lanes(                                         \
        const glint_instance *self, const glint_lanes *lanes, const double *__restrict p,          \
        const double *__restrict q, double *__restrict notes, double *__restrict rate)             \
    {                                                                                              \
        half_lanes(self, lanes, p, q, notes, rate);                                                \
    }

#define GLINT_CLONE(name, rhs, rhs_lanes, ...)                                                     \
    __attribute__((__VA_ARGS__)) static int name(                                                  \
        const glint_instance *self, double t, const double *__restrict y, double *__restrict dydt) \
    {                                                                                              \
        return rhs(self, t, y, dydt);                                                              \
    }                                                                                              \
    __attribute__((__VA_ARGS__)) static void name##_lanes(                                         \
        const glint_instance *self, const glint_lanes *lanes, const double *__restrict y,          \
        double *__restrict dydt)                                                                   \
    {                                                                                              \
        rhs_lanes(self, lanes, y, dydt);                                                           \
    }

#ifdef __cplusplus
}
#endif
#endif
