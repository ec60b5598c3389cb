import netCDF4
import numpy as np
import pytest
import xarray as xr

from tieline import InputError
from tieline.study import storage
from tieline.study.storage import read_result, write_result


@pytest.fixture
def result():
    return xr.Dataset({"P": ("point", [1e5, np.nan], {"units": "Pa"}), "reason": ("point", ["", "critical"])})


def test_a_result_comes_back_with_its_citation_and_version(tmp_path, result):
    path = tmp_path / "études 1" / "regress.nc"
    write_result(result.assign_attrs(citation="A journal"), path)
    stored = read_result(path)
    xr.testing.assert_equal(stored.to_dataset(), result)
    assert stored.attrs == {"citation": "A journal", "format_version": storage.FORMAT_VERSION}
    assert stored["P"].attrs["units"] == "Pa"


def test_a_real_number_without_units_is_refused(tmp_path, result):
    tree = xr.DataTree.from_dict({"/": result, "fit": xr.Dataset({"kij": ("T", [0.1])})})
    with pytest.raises(ValueError, match="without units: /fit/kij"):
        write_result(tree, tmp_path / "regress.nc")


def test_a_failed_write_leaves_the_old_file(tmp_path, result):
    path = tmp_path / "regress.nc"
    write_result(result, path)
    with pytest.raises(ValueError):
        write_result(result.assign(mixed=("point", np.array([{}, 1], dtype=object))), path)
    assert list(tmp_path.iterdir()) == [path]
    assert "mixed" not in read_result(path)


def test_a_newer_format_is_refused(tmp_path, result):
    path = tmp_path / "regress.nc"
    write_result(result, path)
    with netCDF4.Dataset(path, "a") as file:
        file.format_version = storage.FORMAT_VERSION + 1
    with pytest.raises(InputError, match="Upgrade tieline"):
        read_result(path)


def test_an_older_format_is_migrated_or_refused(tmp_path, result, monkeypatch):
    path, old = tmp_path / "regress.nc", storage.FORMAT_VERSION
    write_result(result, path)
    monkeypatch.setattr(storage, "FORMAT_VERSION", old + 1)
    with pytest.raises(InputError, match="no longer read"):
        read_result(path)
    monkeypatch.setitem(storage.MIGRATIONS, old, lambda tree: xr.DataTree(tree.to_dataset().rename(P="p")))
    migrated = read_result(path)
    assert migrated["p"].values[0] == 1e5
    assert migrated.attrs["format_version"] == old + 1


def test_other_files_are_not_taken_for_results(tmp_path, result):
    result.to_netcdf(tmp_path / "foreign.nc")
    with pytest.raises(InputError, match="no format version"):
        read_result(tmp_path / "foreign.nc")
    (tmp_path / "cut.nc").write_bytes((tmp_path / "foreign.nc").read_bytes()[:500])
    with pytest.raises(InputError, match="cannot be read"):
        read_result(tmp_path / "cut.nc")
