#include "report/matrix_functions.h"

#include "report/analysis.h"

static void add_transfer_entries(text *out, const transfer_function *N)
{
    scope *s = out->owner;
    const size_t stages = N->numerator->rows;
    grid g = {s};
    for (size_t entry = 0; entry < stages * stages; entry++) {
        const matrix coefficients = matrix_new(s, 1, N->terms);
        for (size_t k = 0; k < N->terms; k++)
            coefficients.entries[k] = N->numerator[k].entries[entry];
        grid_pair(&g, text_of(s, "Q(%zu,%zu)", entry / stages + 1, entry % stages + 1),
                  polynomial_text(s, coefficients));
    }
    grid_pair(&g, "d", polynomial_text(s, N->denominator));
    add_section(out, "Transfer function A + U (z I - V)^-1 B = Q(z) / d(z)", &g);
}

void add_transfer_function(text *out, const transfer_function *N)
{
    enum { MOST_STAGES_SHOWN = 4 };
    if (!N->terms)
        return;
    if (N->numerator->rows <= MOST_STAGES_SHOWN)
        add_transfer_entries(out, N);
    grid g = {out->owner};
    add_finding(&g, "N(z) = -P N(1/z) P", N->symmetric, NULL);
    add_finding(&g, "D N(z) = -N(1/z)^T D", N->g_symplectic, NULL);
    add_finding(&g, "P D N(z) = (P D N(z))^T", N->hermitian, NULL);
    add_section(out, "Criteria on the transfer function N: symmetry, G-symplecticity, their link",
                &g);
}

void put_transfer_function(json whole, const transfer_function *N)
{
    if (!N->terms) {
        json_put_string(whole, "transfer_function", NULL);
        return;
    }
    const json all = json_put_object(whole, "transfer_function"),
               numerator = json_put_array(all, "numerator");
    for (size_t k = 0; k < N->terms; k++)
        put_matrix(numerator, NULL, N->numerator[k]);
    json_put_numbers(all, "denominator", matrix_rounded(all.owner, N->denominator), N->terms);
    const findings criteria = findings_new(all);
    put_finding(&criteria, "symmetric", N->symmetric);
    put_finding(&criteria, "g_symplectic", N->g_symplectic);
    put_finding(&criteria, "hermitian", N->hermitian);
}

void add_diagonal_stability(text *out, const diagonal_stability *M)
{
    scope *s = out->owner;
    grid entries = {s}, roots = {s};
    for (size_t i = 0; i < M->re.rows; i++) {
        for (size_t j = 0; j < M->re.rows; j++)
            grid_add(&entries, "%s", complex_text(s, AT(M->re, i, j), AT(M->im, i, j)));
        grid_end_row(&entries);
        const double complex value = M->eigenvalues[i];
        grid_pair(&roots, complex_text(s, real_of(creal(value)), real_of(cimag(value))),
                  text_of(s, "of size %.12g", cabs(value)));
    }
    add_section(out, "M(Z) at the given diagonal", &entries);
    add_section(out, "Its eigenvalues", &roots);
}

void put_diagonal_stability(json whole, const diagonal_stability *M)
{
    const json all = json_put_object(whole, "stability_at_diagonal");
    put_matrix(all, "re", M->re);
    put_matrix(all, "im", M->im);
    const json list = json_put_array(all, "eigenvalues");
    for (size_t i = 0; i < M->re.rows; i++) {
        const json one = json_put_object(list, NULL);
        json_put_number(one, "re", creal(M->eigenvalues[i]));
        json_put_number(one, "im", cimag(M->eigenvalues[i]));
    }
    json_put_number(all, "radius", M->radius);
}
