"""Traced P-x-y diagrams as one flat table."""

import pandas as pd
import xarray as xr


def tables(result: xr.DataTree) -> dict[str, pd.DataFrame]:
    """The tie lines of every diagram in the tree, whose leaves are named after their models."""
    frames = [
        pd.DataFrame(
            {
                "component_1": diagram["component"].to_numpy()[0],
                "component_2": diagram["component"].to_numpy()[1],
                "model": diagram.name,
                "T_K": float(diagram["T"]),
                "branch": diagram["branch_kind"].to_numpy()[diagram["tie_branch"].to_numpy()],
                "P_Pa": diagram["tie_P"].values,
                "x1_dense_phase": diagram["tie_composition"].to_numpy()[:, 1, 0],
                "x1_light_phase": diagram["tie_composition"].to_numpy()[:, 0, 0],
            }
        )
        for diagram in result.leaves
        if "tie_P" in diagram
    ]
    return {"tie_lines": pd.concat(frames, ignore_index=True)} if frames else {}
