#include "method/forms.h"

#include "analysis/rounding.h"
#include "base/limits.h"
#include "method/coefficients.h"
#include "method/multistep.h"
#include "tableau/real_form.h"

void refuse_beside(scope *s, const cJSON *object, const char *form, const char *const *keys)
{
    for (; *keys; keys++)
        if (json_member(object, *keys))
            refuse(s, "\"%s\" cannot stand beside \"%s\"; give the coefficients in one form", *keys,
                   form);
}

/* Stage times come from A, so that a miscopied c cannot lower the order. */
static void check_abscissae(scope *s, const cJSON *object, matrix A)
{
    if (!json_member(object, "c"))
        return;
    const matrix c = read_row(s, object, "c"), sums = matrix_row_sums(s, A);
    if (c.columns != A.rows)
        refuse(s, "c has %zu entries, but must have %zu", c.columns, A.rows);
    for (size_t i = 0; i < A.rows; i++)
        if (real_size(real_sub(c.entries[i], sums.entries[i])) > 100 * TOLERANCE)
            warn(s, NOTE_INPUT, "c[%zu] is %s, but A[%zu] (row %zu) sums to %s; the sum is used", i,
                 format_real(c.entries[i], 10).text, i, i + 1,
                 format_real(sums.entries[i], 10).text);
}

static tableau read_runge_kutta(scope *s, const cJSON *object)
{
    refuse_beside(s, object, "b", (const char *[]){"U", "B", "V", NULL});
    const matrix b = read_row(s, object, "b"), A = read_stage_matrix(s, object, b.columns);
    check_abscissae(s, object, A);
    return tableau_runge_kutta(s, A, b);
}

static size_t count_stages(scope *s, const cJSON *object, size_t outputs)
{
    const cJSON *B = json_member(object, "B");
    if (!B)
        return json_member(object, "A") ? read_length(s, object, "A") : 0;
    if (cJSON_IsArray(B) && cJSON_IsArray(B->child))
        return json_member(object, "U") ? read_length(s, object, "U") : json_count(B->child);
    return read_length(s, object, "B") / outputs;
}

static tableau read_general(scope *s, const cJSON *object, size_t inputs, size_t outputs)
{
    const size_t stages = count_stages(s, object, outputs);
    if (stages > MAX_STAGES)
        refuse(s, "%zu stages are more than the limit of %d", stages, MAX_STAGES);
    const matrix A = read_stage_matrix(s, object, stages);
    /* For a single value, U and V can only be ones. */
    const bool single = inputs == 1 && outputs == 1;
    /* Only a step of several values can have conjugate ones. */
    const bool may_be_complex = inputs > 1 && outputs > 1;
    const tableau im = may_be_complex ? (tableau){.U = matrix_new(s, stages, inputs),
                                                  .B = matrix_new(s, outputs, stages),
                                                  .V = matrix_new(s, outputs, inputs)}
                                      : (tableau){0};
    const matrix U = inputs == 1 && !json_member(object, "U")
                         ? matrix_ones(s, stages, 1)
                         : read_complex_matrix(s, object, "U", stages, inputs, im.U);
    const matrix B = read_complex_matrix(s, object, "B", outputs, stages, im.B);
    const matrix V = single && !json_member(object, "V")
                         ? matrix_ones(s, 1, 1)
                         : read_complex_matrix(s, object, "V", outputs, inputs, im.V);
    if (single)
        check_abscissae(s, object, A);
    else if (json_member(object, "c"))
        warn(s, NOTE_INPUT, "\"c\" is ignored: stage times follow from the coefficients");
    const tableau re = {A, U, B, V};
    return may_be_complex ? tableau_real_form(s, &re, &im) : re;
}

static tableau read_step(scope *s, const cJSON *root, precision *digits)
{
    if (json_member(root, "alpha") || json_member(root, "beta")) {
        refuse_beside(s, root, json_member(root, "alpha") ? "alpha" : "beta",
                      (const char *[]){"A", "U", "B", "V", "b", "c", "composition", NULL});
        const matrix alpha = read_row(s, root, "alpha"), beta = read_row(s, root, "beta");
        digits->inherited = digits_to_inherit((matrix[]){alpha, beta}, 2);
        return multistep_tableau(s, alpha, beta);
    }
    if (json_member(root, "composition")) {
        refuse_beside(s, root, "composition", (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
        const matrix weights = read_row(s, root, "composition");
        digits->inherited = digits_to_inherit(&weights, 1);
        return tableau_composition(s, weights);
    }
    if (json_member(root, "b"))
        return read_runge_kutta(s, root);
    if (!json_member(root, "B"))
        refuse(s, "a method needs \"A\", \"U\", \"B\" and \"V\"; or \"A\" and \"b\"; or "
                  "\"alpha\" and \"beta\"; or \"composition\"; or \"drift\" and \"kick\"");
    const cJSON *B = json_member(root, "B");
    const size_t r = json_member(root, "V")    ? read_length(s, root, "V")
                     : cJSON_IsArray(B->child) ? json_count(B)
                                               : 1;
    if (r == 0 || r > MAX_VALUES)
        refuse(s, "V has %zu rows; a method has from 1 value up to the limit of %d", r, MAX_VALUES);
    return read_general(s, root, r, r);
}

static tableau read_end(scope *s, const cJSON *section, size_t inputs, size_t outputs)
{
    json_check_keys(s, section, (const char *[]){"A", "U", "B", "V", "b", "c", NULL});
    if (json_member(section, "b") && inputs != outputs)
        refuse(s, "\"b\" belongs to a triple, which is a \"start\" with \"C\" as well");
    return json_member(section, "b") ? read_runge_kutta(s, section)
                                     : read_general(s, section, inputs, outputs);
}

static void read_triple(scope *s, const cJSON *start, glm *m)
{
    json_check_keys(s, start, (const char *[]){"C", "A", "b", "c", NULL});
    if (m->step.V.rows != 2)
        refuse(s, "a triple with \"C\" starts a method of 2 values, not %zu", m->step.V.rows);
    const real C = json_real(s, json_member(start, "C"), "C");
    if (real_is_zero(C))
        refuse(s, "C must not be zero");
    const tableau R = read_runge_kutta(s, start);
    if (2 * R.A.rows > MAX_STAGES)
        refuse(s, "%zu stages are more than the limit of %d", 2 * R.A.rows, MAX_STAGES);
    glm_set_triple(s, m, C, &R);
}

glm read_glm(scope *s, const cJSON *root)
{
    glm m = {0};
    m.step = read_step(s, root, &m.digits);
    if (m.step.A.rows == 0)
        refuse(s, "the method has no stages");
    const size_t r = m.step.V.rows;
    const cJSON *start = json_object(s, root, "start"), *finish = json_object(s, root, "finish");
    if (start && json_member(start, "C"))
        read_triple(scope_at(s, "start"), start, &m);
    else if (start)
        m.start = read_end(scope_at(s, "start"), start, 1, r);
    if (finish)
        m.finish = read_end(scope_at(s, "finish"), finish, r, 1);
    return m;
}

/* Products of larger ones could overflow, and no method has them. */
void check_sizes(scope *s, const glm *m)
{
    const tableau parts[] = {m->start, m->step, m->finish};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const matrix each[] = {parts[i].A, parts[i].U, parts[i].B, parts[i].V};
        for (size_t k = 0; k < COUNT_OF(each); k++)
            if (matrix_size(each[k]) > MAX_COEFFICIENT)
                refuse(s, "%s%c has an entry larger than the limit of %g",
                       (const char *[]){"start: ", "", "finish: "}[i], "AUBV"[k], MAX_COEFFICIENT);
    }
}

splitting read_moves(scope *s, const cJSON *root)
{
    refuse_beside(
        s, root, json_member(root, "drift") ? "drift" : "kick",
        (const char *[]){"A", "U", "B", "V", "b", "c", "alpha", "beta", "composition", "of", NULL});
    const matrix drifts = read_row(s, root, "drift"), kicks = read_row(s, root, "kick");
    if (drifts.columns != kicks.columns)
        refuse(s,
               "drift has %zu entries and kick has %zu, but they must have one length; to begin "
               "with a kick or end with a drift, add a 0",
               drifts.columns, kicks.columns);
    return splitting_new(s, drifts, kicks);
}

void check_splitting(scope *s, const cJSON *root, const splitting *m)
{
    if (json_member(root, "start") || json_member(root, "finish"))
        refuse(s, "a splitting method takes no \"start\" or \"finish\"");
    if (fmax(matrix_size(m->drifts), matrix_size(m->kicks)) > MAX_COEFFICIENT)
        refuse(s, "a drift or a kick is larger than the limit of %g", MAX_COEFFICIENT);
}
