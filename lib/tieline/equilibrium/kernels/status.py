"""How a kernel ended. `tieline.equilibrium.results.Reason` has the words for each code."""

OK = 0
NOT_CONVERGED = 1
BEYOND_CRITICAL_POINT = 2
SUPERCRITICAL = 3
OUT_OF_REACH = 4
UNSTABLE = 5
TOO_MANY_PHASES = 6
NO_SOLID = 7
TWO_DENSE_FLUIDS = 8
NO_FLUID = 9
