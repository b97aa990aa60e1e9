/* The one table of options, from which parsing, --help, the man page, completion, checkpoints and
 * the library all work. */
#ifndef GLINT_SETTINGS_OPTIONS_H
#define GLINT_SETTINGS_OPTIONS_H

#include "algebra/constants.h"
#include "base/archive.h"
#include "read/array.h"

typedef enum command_id {
    RUN,
    LIST,
    ANALYZE,
    OPTIMIZE,
    COMPARE,
    NEW_FILE,
    BUILD,
    VERIFY,
    ENSEMBLE,
    PERIODIC,
    RESUME,
    HELP,
    COMMAND_COUNT
} command_id;

extern const char *const command_names[COMMAND_COUNT];

/* Refuses an unknown name, with the nearest. */
command_id command_named(scope *s, const char *name);

typedef enum option_id {
    OPT_METHOD,
    OPT_START,
    OPT_SOLVER,
    OPT_STEP,
    OPT_TOLERANCE,
    OPT_MAX_STEP,
    OPT_CLOCK,
    OPT_FROM,
    OPT_UNTIL,
    OPT_STEPS,
    OPT_Y0,
    OPT_LEVEL,
    OPT_ADJUST,
    OPT_PARAM,
    OPT_EVERY,
    OPT_SAMPLES,
    OPT_AT,
    OPT_SECTION,
    OPT_DIRECTION,
    OPT_STOP,
    OPT_TRANSIENT,
    OPT_SHOW,
    OPT_LYAPUNOV,
    OPT_MEGNO,
    OPT_SALI,
    OPT_ESTIMATE,
    OPT_INITIAL,
    OPT_COLUMNS,
    OPT_SWEEP,
    OPT_THREADS,
    OPT_PERIOD,
    OPT_KEEP_PERIOD,
    OPT_CONVERGENCE,
    OPT_WORK_PRECISION,
    OPT_HALVINGS,
    OPT_REFERENCE,
    OPT_SERIES,
    OPT_DIGITS,
    OPT_COMPLETE,
    OPT_ADJOINT,
    OPT_INVERSE,
    OPT_DIAGONAL,
    OPT_BOUNDS,
    OPT_STARTS,
    OPT_SEED,
    OPT_LATEX,
    OPT_EQUATIONS,
    OPT_EMIT_C,
    OPT_MAN,
    OPT_COMPLETION,
    OPT_OUTPUT,
    OPT_PLOT,
    OPT_AXES,
    OPT_COLOR,
    OPT_TITLE,
    OPT_SIZE,
    OPT_XLABEL,
    OPT_YLABEL,
    OPT_CLABEL,
    OPT_XRANGE,
    OPT_YRANGE,
    OPT_CRANGE,
    OPT_LOG,
    OPT_ASPECT,
    OPT_NO_ERRORS,
    OPT_CHECKPOINT,
    OPT_CHECKPOINT_EVERY,
    OPT_STRICT,
    OPT_JSON,
    OPT_HELP,
    OPTION_COUNT
} option_id;

/* Entries with one id have one name, and belong to different commands. */
typedef struct option_entry {
    option_id id;
    unsigned commands; /* a bit for each command_id */
    const char *name;
    char letter;
    const char *argument; /* NULL for a flag; as "[=X]" if it may be left out */
    const char *help;
    const char *fallback; /* the value when the option is not given */
} option_entry;

/* Ends with an entry that has no name. */
extern const option_entry option_table[];

static inline bool option_belongs(const option_entry *entry, command_id command)
{
    return entry->commands >> command & 1;
}

static inline bool option_needs_value(const option_entry *entry)
{
    return entry->argument && entry->argument[0] != '[';
}

const char *option_name(option_id id);

/* Refuses a name that the command lacks, with the nearest. */
const option_entry *option_named(scope *s, command_id command, const char *name);

/* Suggests the long option that is nearest to `meant`. */
_Noreturn void refuse_option(scope *s, command_id command, const char *typed, const char *meant);

/* Whether an array may stand for the option's text. */
bool option_takes_array(option_id id);

typedef struct options {
    command_id command;
    const char *operand;                      /* or NULL */
    strings given[OPTION_COUNT];              /* every value, in order; "" for a flag */
    const number_array *arrays[OPTION_COUNT]; /* each stands for a value; mostly NULL */
    constants parameters; /* the problem's, once they are known, for numbers to use */
} options;

static inline bool option_given(const options *o, option_id id)
{
    return o->given[id].count;
}

/* The last value given, or the fallback, or NULL. */
const char *option_text(const options *o, option_id id);

/* Makes this the only value. NULL leaves none. */
void option_set(scope *s, options *o, option_id id, const char *value);

void option_set_array(scope *s, options *o, option_id id, const number_array *array);

/* Adds a value, in place of any array. */
void option_add(scope *s, options *o, option_id id, const char *value);

/* These refuse a bad value by the option's name. A number may be an expression. */
double option_number(scope *s, const options *o, option_id id);
int64_t option_whole(scope *s, const options *o, option_id id, int64_t least, int64_t most);
size_t option_choice(scope *s, const options *o, option_id id, const char *const *choices,
                     size_t count);

/* Those of its array, or of all its values. */
double *option_numbers(scope *s, const options *o, option_id id, size_t *count);

/* The items of a value, between the commas that are outside brackets. */
strings split_at_commas(scope *s, const char *value);

/* Refuses the two together. */
void options_exclude(scope *s, const options *o, option_id one, option_id other);

void options_archive(archive *a, options *o);

#endif
