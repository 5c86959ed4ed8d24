"""The algorithm of A. Barvinok, *Computing the Ehrhart quasi-polynomial of a rational simplex*.

Section numbers refer to that paper (Math. Comp. 75, 2006).

====================  ========  ===========================================================
module                section   computes
====================  ========  ===========================================================
generating_function   5.2       the lattice points of a polytope, as a sum of fractions
powers                5.3       a polynomial as an operator on those fractions
constant_term         5.4       the value of the result at ``x = (1, ..., 1)``
polynomial_sum        5         the sum of a polynomial over the lattice points
sections              6         the volume of the sections, as a piecewise polynomial
chambers              6.1       the chambers on which it is one polynomial
intermediate_sum      1.2, 6    the valuation ``E_L``
subspaces             1.3, 7.1  the subspaces ``L`` and the numbers ``mu(L)``
interpolation         7, 8.1    the top Ehrhart coefficients
cost, admission                 estimates, to refuse what is hopeless
====================  ========  ===========================================================
"""
