import ast

import tieline
from tieline.study.imports import imported_names


def names_by_parsing(node):
    if isinstance(node, ast.Import):
        return {alias.name for alias in node.names}
    if isinstance(node, ast.ImportFrom):
        assert node.level == 0, "the digests of the code do not follow relative imports"
        return {f"{node.module}.{alias.name}" for alias in node.names}
    if isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING":
        return set()
    return set().union(*map(names_by_parsing, ast.iter_child_nodes(node)))


def test_the_pattern_finds_what_the_parser_finds_in_every_source_file(repository):
    files = [*repository.glob("lib/tieline/**/*.py"), *repository.glob("workflow/scripts/*.py")]
    assert files
    for path in files:
        source = path.read_text(encoding="utf-8")
        assert imported_names(source) >= names_by_parsing(ast.parse(source)), path


def test_the_library_imports_neither_snakemake_nor_its_own_lazy_exports(repository):
    # A lazy export would hide its module from the digests of the code.
    lazy = {f"tieline.{name}" for name in tieline.__all__}
    for path in repository.glob("lib/tieline/**/*.py"):
        names = imported_names(path.read_text(encoding="utf-8"))
        assert not names & lazy, path
        assert not any(name.partition(".")[0] == "snakemake" for name in names), path


def test_imports_for_the_type_checker_do_not_count():
    source = (
        "if TYPE_CHECKING:\n    import a\n\n    from b import c\n\ndef f():\n    from d import (e as g, h)\n"
    )
    assert imported_names(source) == {"d.e", "d.h"}
