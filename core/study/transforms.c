#include "study/transforms.h"

#include "analysis/adjoint.h"
#include "analysis/minimal.h"
#include "base/file.h"
#include "report/matrix_functions.h"
#include "study/outputs.h"
#include "tableau/least_squares.h"

#include <string.h>

/* V may be singular only through redundant values. The start and finish go with those. */
static glm regular_form(scope *s, const glm *m)
{
    return matrix_inverse(s, m->step.V).entries ? *m : computed_from(m, minimal_form(s, &m->step));
}

/* The adjoint keeps the order and the symmetry. The inverse goes backwards, and has no order. */
static text transformed(scope *s, const method_file *file, option_id id)
{
    const bool adjoint = id == OPT_ADJOINT;
    method_file result = {
        .name = text_of(s, "%s-%s", file->name, option_name(id)),
        .description = text_of(s, "The %s of %s: it undoes that method's step of %s",
                               option_name(id), file->name, adjoint ? "-h" : "h"),
        .claims = {.order = adjoint ? file->claims.order : 0, .symmetric = file->claims.symmetric}};
    scope *at = scope_at(s, file->path);
    if (splitting_present(&file->splitting)) {
        result.splitting = (adjoint ? splitting_adjoint : splitting_inverse)(at, &file->splitting);
    } else {
        const glm source = regular_form(at, &file->glm);
        result.glm = (adjoint ? glm_adjoint : glm_inverse)(at, &source);
    }
    return method_file_text(at, &result);
}

static bool prints(const options *o, option_id id)
{
    return option_given(o, id) &&
           (id == OPT_JSON || id == OPT_LATEX || !strcmp(option_text(o, id), "-"));
}

static void check_printing(scope *s, const options *o, const caller *asker, option_id id)
{
    static const option_id rivals[] = {OPT_ADJOINT, OPT_INVERSE, OPT_COMPLETE,
                                       OPT_PLOT,    OPT_JSON,    OPT_LATEX};
    if (!asker->process)
        refuse(s, "only the program can write to '-'; name a file");
    for (const option_id *rival = rivals; rival < rivals + COUNT_OF(rivals); rival++)
        if (*rival != id && prints(o, *rival))
            refuse(s, "only one of --%s and --%s can have standard output", option_name(id),
                   option_name(*rival));
}

bool write_transforms(scope *s, const options *o, const caller *asker, const method_file *file)
{
    static const option_id kinds[] = {OPT_ADJOINT, OPT_INVERSE},
                           others[] = {OPT_COMPLETE, OPT_PLOT};
    strings taken = {0};
    strings_add(s, &taken, file->path);
    for (size_t i = 0; i < COUNT_OF(others); i++)
        if (option_given(o, others[i]))
            strings_add(s, &taken, option_text(o, others[i]));
    text contents[COUNT_OF(kinds)] = {0};
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        const char *path = option_text(o, kinds[i]);
        if (!path)
            continue;
        output_check(s, path, taken);
        strings_add(s, &taken, path);
        contents[i] = transformed(s, file, kinds[i]);
        if (prints(o, kinds[i]))
            check_printing(s, o, asker, kinds[i]);
        else
            output_check_vacant(s, kinds[i], path, contents[i]);
    }
    for (size_t i = 0; i < COUNT_OF(kinds); i++)
        if (prints(o, kinds[i]))
            outputs_summarise(s, o, asker, contents[i]);
        else if (contents[i].bytes)
            file_replace(s, option_text(o, kinds[i]), contents[i].bytes, contents[i].length);
    return prints(o, OPT_ADJOINT) || prints(o, OPT_INVERSE);
}

/* A single entry stands for all. */
static complex_number *read_diagonal(scope *s, const char *list, size_t stages)
{
    const strings items = split_at_commas(s, list);
    if (items.count != stages && items.count != 1)
        refuse(s, "%zu entries are given, but the method has %zu stage%s", items.count, stages,
               stages == 1 ? "" : "s");
    complex_number *z = NEW(s, complex_number, stages);
    for (size_t i = 0; i < stages; i++)
        z[i] = i < items.count ? parse_complex(s, items.items[i]) : z[0];
    return z;
}

void report_matrix_functions(scope *s, const options *o, const analysis *a, json object, text *out)
{
    const char *diagonal = option_text(o, OPT_DIAGONAL);
    if (!a && diagonal)
        refuse(s, "--diagonal is for general linear methods; a splitting method has no stages");
    if (!a)
        return;
    const tableau *step = &a->method.step;
    const transfer_function N =
        find_transfer_function(s, &a->method, &a->consistency, &a->rounding);
    if (object.node)
        put_transfer_function(object, &N);
    else
        add_transfer_function(out, &N);
    if (!diagonal)
        return;
    scope *at = scope_at(s, "--diagonal");
    const diagonal_stability M =
        stability_at_diagonal(at, step, read_diagonal(at, diagonal, step->A.rows));
    if (object.node)
        put_diagonal_stability(object, &M);
    else
        add_diagonal_stability(out, &M);
}
