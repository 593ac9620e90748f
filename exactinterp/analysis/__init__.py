"""Enclosed norms, error bounds, Lebesgue constants, convergence, Peano kernels and rules."""
