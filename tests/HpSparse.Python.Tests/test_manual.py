"""Runs the manual's samples in Python and C. Each line that one prints must stand in it as a comment."""
import re
import subprocess
from pathlib import Path

import hpsparse
import pytest

CLONE = Path(__file__).resolve().parent.parent.parent
PAGES = [CLONE / "README.md", CLONE / "src/HpSparse.Python/README.md", *sorted(CLONE.glob("docs/**/*.md"))]


def samples(language):
    return [
        pytest.param(sample, id=str(page.relative_to(CLONE)))
        for page in PAGES
        for sample in re.findall(f"```{language}\n([^`]*)```", page.read_text(encoding="utf-8"))
    ]


def check(sample, printed, comment):
    assert printed and all(f"{comment} {line}\n" in sample for line in printed.splitlines()), printed


@pytest.mark.parametrize("sample", samples("python"))
def test_a_python_sample_prints_what_its_comments_say(sample, capsys):
    exec(sample, {})
    check(sample, capsys.readouterr().out, "#")


@pytest.mark.parametrize("sample", samples("c"))
def test_a_c_sample_prints_what_its_comments_say(sample, tmp_path):
    library, program = Path(hpsparse.__file__).parent / "lib", tmp_path / "program"
    flags = ["-Wall", "-Werror", f"-I{library}", f"-L{library}", f"-Wl,-rpath,{library}", "-lhpsparse"]
    subprocess.run(["clang", "-x", "c", "-", "-o", program, *flags], input=sample, text=True, check=True)
    check(sample, subprocess.check_output(program, text=True), "//")
