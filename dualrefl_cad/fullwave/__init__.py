"""The moment method for bodies of revolution: curves and media in, currents and fields out. It knows no design.

Only azimuthal order one is solved: J = J_t cos φ t̂ + J_φ sin φ φ̂, which an x-polarised feed on the axis excites.
Lengths are in radians of phase (k = 1), the impedance of space is 1, time goes as exp(+jωt), and power is |E|².
"""
