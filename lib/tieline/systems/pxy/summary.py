"""The summary's rows for P-x-y diagrams without data: each pair's parameters and special pressures."""

from collections.abc import Iterator

from tieline.systems.pxy.system import Pxy
from tieline.systems.registry import EQUATIONS
from tieline.systems.summary_row import SummaryRow


def rows(pxy: Pxy) -> Iterator[SummaryRow]:
    for i, wanted in enumerate(pxy.settings.diagrams):
        system = f"{pxy.name}:{'+'.join(wanted.components)}"
        for model, diagram in pxy.stages["predict"].children[str(i)].children.items():
            values = [(name, float(diagram[name].to_numpy())) for name in EQUATIONS[model].pair]
            for point in ("critical", "three_phase"):
                values += [(f"{point}_pressure_Pa", P) for P in diagram[f"{point}_P"].to_numpy().tolist()]
            yield from (SummaryRow(system, model, wanted.table, wanted.T_K, *value) for value in values)
