/* libFuzzer's entry, for the reader that GLINT_READER names. A refusal is no fault. */
#include "algebra/parser.h"
#include "equations/generate.h"
#include "job/checkpoint.h"
#include "ode/ode.h"
#include "plot/run_plot.h"
#include "read/npy.h"
#include "read/sheet.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

static void read_expression(text content)
{
    format_real(parse_constant(content.owner, content.bytes), 20);
}

static void read_method(text content)
{
    const method_file file = method_file_parse(content.owner, "fuzz.json", content);
    method_prepare(content.owner, &file, false);
}

static void read_equations(text content)
{
    const equations e = equations_parse(content.owner, "fuzz.json", content);
    generate_plugin(content.owner, &e, FOR_THIS_RUN);
}

static void read_ode(text content)
{
    read_equations(ode_translate(content.owner, "fuzz.ode", content));
}

static column_role role_of(const void *context, strings header, const char *name)
{
    (void)context;
    (void)header;
    return strcmp(name, "t") == 0 ? COLUMN_SPARE : COLUMN_ASKED;
}

static sheet_terms terms_in(scope *s)
{
    return (sheet_terms){text_split(s, "p1 p2 q1 q2 e", " "), role_of, NULL, {"t", "skipped", 3}};
}

static void read_csv(text content)
{
    sheet_parse(content.owner, content, terms_in(content.owner));
}

static void read_npy(text content)
{
    const number_array array = npy_parse(content.owner, content);
    const sheet_terms terms = terms_in(content.owner);
    if (array.names.count || array.columns <= terms.known.count)
        sheet_of_array(content.owner, &array, terms);
}

/* The checksum is made right, and whatever names a file is put aside. */
static void read_checkpoint(text content)
{
    scope *s = content.owner;
    const uint64_t checksum = XXH64(content.bytes, content.length, 0);
    text_append(&content, &checksum, sizeof checksum);
    archive *a = archive_open(s, content);
    options *o = checkpoint_options(a, "fuzz.ckpt");
    o->operand = "kepler";
    option_set(s, o, OPT_SOLVER, option_given(o, OPT_SOLVER) ? "newton" : NULL);
    job *j = checkpoint_job(s, a, o, NEW(s, caller, 1));
    job_plan(j);
    run *r = job_start(s, j, &j->plan);
    run_archive(a, r);
    if (option_given(o, OPT_PLOT))
        run_plot_archive(a, run_plot_new(j, r, a));
    run_advance(r, run_steps(r) + 3);
}

typedef struct input {
    scope *scope;
    const uint8_t *bytes;
    size_t size;
} input;

static void feed(void *context)
{
    static const struct {
        const char *name;
        void (*read)(text content);
    } readers[] = {{"expression", read_expression},
                   {"method", read_method},
                   {"equations", read_equations},
                   {"ode", read_ode},
                   {"csv", read_csv},
                   {"npy", read_npy},
                   {"checkpoint", read_checkpoint}};
    const input *in = context;
    const char *wanted = getenv("GLINT_READER");
    text content = text_new(in->scope);
    text_append(&content, in->bytes, in->size);
    for (size_t i = 0; wanted && i < COUNT_OF(readers); i++)
        if (!strcmp(wanted, readers[i].name)) {
            readers[i].read(content);
            return;
        }
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size)
{
    input in = {scope_open(NULL, NULL), bytes, size};
    scope_try(in.scope, feed, &in, NULL);
    scope_close(in.scope);
    return 0;
}
