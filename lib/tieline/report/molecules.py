"""Skeletal formulas of a system's substances, so that a reader sees at once if a name was misunderstood."""

import textwrap
from collections.abc import Mapping

import numpy as np
from matplotlib.axes import Axes
from rdkit import Chem, rdBase
from rdkit.Chem import rdDepictor

from tieline.formatting import chemical
from tieline.report.blocks import Figure
from tieline.report.style import panels, plain
from tieline.substances.database import Identity
from tieline.systems.identities import statement

_BOND_GAP, _LEAST_REACH = 0.24, 2.6  # bonds are 1.5 long
_SPELT_OUT = 3  # up to so many atoms, carbons are shown
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def substances_figure(found: Mapping[str, Identity | None]) -> Figure:
    figure, axes = panels(len(found), columns=5, panel=(0.9, 0.6) if len(found) > 3 else (1.8, 1.2))
    for ax, (name, identity) in zip(axes, found.items(), strict=True):
        ax.set_axis_off()
        ax.set_title(textwrap.fill(plain(chemical(name)), 24, max_lines=2, placeholder="…"))
        with rdBase.BlockLogs():
            graph = Chem.MolFromSmiles(identity.smiles) if identity else None
        if graph is None or not graph.GetNumAtoms():
            ax.text(0.5, 0.5, "no structure", ha="center", va="center")
        else:
            _draw(ax, graph)
    return Figure("substances", statement(found), figure)


def _draw(ax: Axes, graph: Chem.Mol) -> None:
    """With Matplotlib: RDKit's own drawing needs X11 libraries, which a cluster's nodes often lack."""
    Chem.Kekulize(graph, clearAromaticFlags=True)
    rdDepictor.Compute2DCoords(graph)
    places = graph.GetConformer().GetPositions()[:, :2]
    places -= (places.max(axis=0) + places.min(axis=0)) / 2
    reach = max(_LEAST_REACH, *((abs(places).max(axis=0) + 0.7) * [1, 1.5]))
    size = float(np.clip(45 / reach, 3.5, 9))
    strokes = []
    for bond in graph.GetBonds():
        ends, order = (
            places[[bond.GetBeginAtomIdx(), bond.GetEndAtomIdx()]],
            max(1, int(bond.GetBondTypeAsDouble())),
        )
        across = (ends[1] - ends[0])[::-1] * [1, -1] / 1.5
        strokes += [
            [*(ends + (line - (order - 1) / 2) * _BOND_GAP * across), [np.nan] * 2] for line in range(order)
        ]
    ax.plot(*np.reshape(strokes, (-1, 2)).T, color="black", linewidth=size / 10)
    for atom, (x, y) in zip(graph.GetAtoms(), places, strict=True):
        if atom.GetSymbol() != "C" or graph.GetNumAtoms() <= _SPELT_OUT:
            hydrogens, charge = atom.GetTotalNumHs(), atom.GetFormalCharge()
            label = (
                atom.GetSymbol()
                + "H" * (hydrogens > 0)
                + str(hydrogens).translate(_SUBSCRIPTS) * (hydrogens > 1)
            )
            label += "⁺" * (charge > 0) + "⁻" * (charge < 0)
            ax.text(x, y, label, ha="center", va="center", size=size, bbox={"color": "white", "pad": 0.3})
    ax.set(xlim=(-reach, reach), ylim=(-reach / 1.5, reach / 1.5))
