"""CPU time of the critical-point and three-phase solvers: python benchmarks/diagrams/points.py"""

import time
import timeit

import numpy as np

from tieline import Component, Mixture


def main() -> None:
    ethane, methanol = Component("ethane", 305.4, 48.8e5, 0.099), Component("methanol", 512.6, 80.9e5, 0.556)
    mix = Mixture([ethane, methanol], "conformal", kij=-0.2684, lij=-0.0051, mij=-0.1863)
    T, z = np.linspace(240, 300, 50), np.linspace([0.01, 0.99], [0.7, 0.3], 100)
    start = mix.three_phase_point(T - 0.5)
    calls = {
        "three-phase point, one state": lambda: mix.three_phase_point(260.0),
        "three-phase point, 50 states": lambda: mix.three_phase_point(T),
        "three-phase point, 50 states from a start": lambda: mix.three_phase_point(T, start=start),
        "three-phase point, one state that has none": lambda: mix.three_phase_point(400.0),
        "critical point, one composition": lambda: mix.critical_point(z[50]),
        "critical point, 100 compositions": lambda: mix.critical_point(z),
    }
    for name, call in calls.items():
        seconds = min(timeit.repeat(call, timer=time.process_time, number=1, repeat=5))
        print(f"{1e3 * seconds:7.1f} ms  {name} ({np.sum(call().ok)} found)")


if __name__ == "__main__":
    main()
