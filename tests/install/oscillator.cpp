#include <glint/plugin.h>

#include <complex>

static int rhs(const glint_instance *, double, const double *y, double *dydt)
{
    const std::complex<double> slope = std::complex<double>(0, 1) * std::complex<double>(y[0], y[1]);
    dydt[0] = slope.real();
    dydt[1] = slope.imag();
    return 0;
}

GLINT_VECTORIZE(kernels, rhs, 2, 0);
GLINT_PROBLEM(.name = "oscillator", .dim = 2, .rhs = rhs, .kernels = kernels);
