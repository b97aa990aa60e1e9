#include "linear/layout.h"

void assemble_by_columns(const factors *f, const double *jacobian, double complex shift,
                         double *origin, size_t stride)
{
    const size_t parts = f->parts;
    for (size_t a = 0; a < parts; a++)
        for (size_t b = 0; b < parts; b++) {
            const double factor = shift_part(shift, a, b);
            for (size_t i = 0; i < f->dim; i++) {
                const pattern_row row = pattern_row_of(f->structure, f->dim, i);
                for (size_t k = row.first; k < row.end; k++)
                    origin[i * parts + a + (pattern_column(&row, k) * parts + b) * stride] =
                        factor * jacobian[k];
            }
        }
    for (size_t i = 0; i < f->order; i++)
        origin[i + i * stride] += 1;
}
