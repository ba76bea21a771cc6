"""Quadrature, roots and transform inversion, shared by the subject modules."""
