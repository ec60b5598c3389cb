"""Physical constants and unit factors, in SI (CODATA 2018)."""

R = 8.31446261815324  # J/(mol K)
AVOGADRO = 6.02214076e23  # 1/mol
HARTREE = 4.3597447222071e-18  # J
BOHR = 5.29177210903e-11  # m
BAR = 1e5  # Pa
ATMOSPHERE = 101325.0  # Pa

# The attributes that give a stored variable its unit.
NUMBER, PERCENT, KELVIN, PASCAL = ({"units": unit} for unit in ("1", "%", "K", "Pa"))
