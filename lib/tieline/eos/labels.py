"""Arguments that name their components, such as a pandas Series. They are read by label."""

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any

import numpy as np

from tieline.errors import InputError
from tieline.substances.component import Component
from tieline.substances.database import find_identity


def by_label(name: str, values: Any, components: Sequence[Component], n_axes: int = 1) -> Any:
    """`values` with its last `n_axes` axes in the order of `components`, if they have labels."""
    if isinstance(values, np.ndarray | list | tuple | float):
        return values
    if isinstance(values, Mapping):
        if n_axes > 1:
            raise InputError(f"{name} must be a matrix or a DataFrame, not a mapping")
        try:
            columns = np.stack(np.broadcast_arrays(*values.values()), axis=-1)
        except ValueError:
            raise InputError(f"the entries of {name} must be numbers, or arrays of one shape") from None
        return columns[..., _order(name, list(values), components)]
    if hasattr(values, "dims"):  # xarray
        values = values.transpose(..., "component") if "component" in values.dims and n_axes == 1 else values
        axes = [values.indexes.get(dim, ()) for dim in values.dims]
    else:
        axes = getattr(values, "axes", [])
    for axis, labels in enumerate(axes[-n_axes:], -min(n_axes, len(axes))):
        if not all(isinstance(label, Integral) for label in labels):
            values = np.take(np.asarray(values), _order(name, list(labels), components), axis)
    return values


def _order(name: str, labels: list[Any], components: Sequence[Component]) -> list[int]:
    """The place of each component among `labels`: its name, with a prefix as in `x_CO2`, or another name."""
    names = [each.name for each in components]
    texts = [str(getattr(label, "name", label)) for label in labels]
    if texts == names:
        return list(range(len(names)))
    bare = [text if text in names else text[2:] if text[:2] in ("x_", "y_", "z_") else text for text in texts]
    numbers = [text.lstrip("xyz_") for text in texts]
    if sorted(numbers) == sorted(wanted := [str(number + 1) for number in range(len(names))]):  # x1, x2
        bare, names = numbers, wanted
    elif sorted(bare) != sorted(names):
        bare = [_cas(text) for text in bare]
        names = [each.cas or _cas(each.name) for each in components]
    if sorted(bare) != sorted(names) or len(set(names)) < len(names):
        raise InputError(
            f"{name} is labelled {', '.join(texts)}, but the components are "
            f"{', '.join(each.name for each in components)}. Use these, or a plain array in this order."
        )
    return [bare.index(each) for each in names]


def _cas(text: str) -> str:
    identity = find_identity(text)
    return identity.cas if identity else text
