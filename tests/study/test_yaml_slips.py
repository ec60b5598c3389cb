import pytest

from tieline import InputError
from tieline.study.yaml_file import read_yaml


@pytest.mark.parametrize(
    ("text", "fix"),
    [
        (
            "data:\n  citation: Li et al.: Solubility of 2-naphthol\n",
            'write citation: "Li et al.: Solubility of 2-naphthol"',
        ),
        ("a:\n  smiles: [O-][N+](=O)c1ccccc1\n", 'write smiles: "[O-][N+](=O)c1ccccc1"'),
        ("a:\n  smiles: [He]\n", 'write smiles: "[He]"'),
        ("systems:\n\ta: 1\n", "use spaces"),
    ],
)
def test_a_slip_gets_its_fix(tmp_path, text, fix):
    (tmp_path / "config.yaml").write_text(text)
    with pytest.raises(InputError) as caught:
        read_yaml(tmp_path / "config.yaml")
    assert fix in str(caught.value)


def test_decimal_commas_in_a_list_draw_a_warning(tmp_path, recwarn):
    (tmp_path / "config.yaml").write_text("T_K: [300,310]\nP_bar: [150,5, 200,5]\nother: [150, 200]\n")
    read_yaml(tmp_path / "config.yaml")
    [warning] = recwarn
    assert "line 2: [150,5, 200,5] is read as 4 numbers" in str(warning.message)
