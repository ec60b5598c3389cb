"""How the equation of state and the solvers are compiled, and where the machine code is kept."""
