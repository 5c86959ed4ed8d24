"""The local formula: each coefficient is a sum of higher Dedekind sums over low-codimension faces.

doc/mathematics.rst states the formulas and fixes the notation. Nothing here chooses a route.
"""
