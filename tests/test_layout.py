"""The shape of the library. `lint-imports` checks its layers."""

import ast
from collections import Counter


def test_a_class_name_means_one_thing(repository):
    trees = (ast.parse(path.read_text(encoding="utf-8")) for path in repository.glob("lib/**/*.py"))
    names = Counter(node.name for tree in trees for node in tree.body if isinstance(node, ast.ClassDef))
    assert [name for name, count in names.items() if count > 1 and not name.startswith("_")] == []


def test_each_folder_of_tests_is_a_package_of_the_library(repository):
    folders = {
        path.parent.relative_to(repository / "tests") for path in repository.glob("tests/*/**/test_*.py")
    }
    assert {str(each) for each in folders if not (repository / "lib" / "tieline" / each).is_dir()} == {
        "promises"
    }
