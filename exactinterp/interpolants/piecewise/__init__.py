"""Piecewise polynomials, splines, B-splines and curves."""
