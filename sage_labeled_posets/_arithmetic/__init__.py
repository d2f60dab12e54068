"""Exact arithmetic: polynomials, residues, tests on coefficients, roots."""
