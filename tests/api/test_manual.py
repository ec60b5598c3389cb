import re


def test_the_examples_of_the_python_page_run(repository, capsys, monkeypatch):
    monkeypatch.chdir(repository)
    page = (repository / "docs" / "python.md").read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", page, flags=re.DOTALL)), {})
    printed = capsys.readouterr().out
    assert "beyond the critical point" in printed
    assert printed.endswith("(11, 5)\n")
