"""The whole quasi-polynomial from Normaliz's Hilbert series, with its checks."""
