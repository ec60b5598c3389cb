"""The equation of state: one Helmholtz energy, made of a cubic, an alpha function and a mixing rule.

Solvers import only its contract: `equation` in Python, and `layout` and `helmholtz` in compiled code.
"""
