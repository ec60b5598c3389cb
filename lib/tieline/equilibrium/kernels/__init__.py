"""The compiled solvers. They take and fill plain arrays; `tieline.equilibrium` is their Python face."""
