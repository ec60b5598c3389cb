import pytest

from tieline.errors import InputError
from tieline.readers.measurements import Subject
from tieline.readers.options import DataSource
from tieline.readers.source import read_measurements


@pytest.fixture
def read(tmp_path):
    """Reads text, bytes or a path. Gives the points by variable, with the remarks under "remarks"."""

    def read(content, *, components=(), solute=None, smiles=None, solvent=None, **source):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / "table.csv"
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        kind = "fluid" if components else "solid" if solute or smiles else None
        measurements = read_measurements(
            DataSource(file=str(path), **source), Subject(kind, components, solute, smiles, solvent)
        )
        return measurements.points | {
            "remarks": "\n".join(measurements.remarks),
            "measurements": measurements,
        }

    return read


@pytest.fixture
def refusal(read):
    """The message with which a file is refused."""

    def refusal(content, **options):
        with pytest.raises(InputError) as caught:
            read(content, **options)
        return str(caught.value)

    return refusal
