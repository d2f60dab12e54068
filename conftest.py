"""Collects the ``sage:`` examples of the docstrings, doctests/, docs/ and the README.

Sage's own runner executes them, in one process for all files. It calls a file passed even if it
skipped examples, so each file must also have run as many examples as it has prompts.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pytest

from sage_labeled_posets._runtime import machine

ROOT = Path(__file__).parent
PROMPT = re.compile(r"^ *sage: (?!#)", re.MULTILINE)
REPORTS = pytest.StashKey[dict]()


@pytest.hookimpl(optionalhook=True)
def pytest_xdist_auto_num_workers():
    """The cores that this process may use. xdist would count all those of a container's host."""
    return machine.cores()


def pytest_collect_file(file_path, parent):
    documents = file_path.suffix in (".py", ".rst", ".md") and ROOT / "tests" not in file_path.parents
    if documents and "_build" not in file_path.parts and PROMPT.search(file_path.read_text("utf-8")):
        return ExampleFile.from_parent(parent, path=file_path)
    return None


def runnable(path, folder):
    """Sage reads no Markdown, so such a file is copied with its fences blanked."""
    if path.suffix != ".md":
        return path
    lines = ["" if line.startswith("```") else f"    {line}" for line in path.read_text("utf-8").splitlines()]
    copy = Path(folder, f"{path.stem}.rst")
    copy.write_text("\n".join([".. linkall", "", "Examples::", "", *lines, ""]), "utf-8")
    return copy


def runner():
    """Return Python's arguments that start Sage's runner. In Sage 9.5 it is no module that can be run."""
    if find_spec("sage.doctest.__main__"):
        return ["-m", "sage.doctest", "--force-lib", "--environment=environment"]
    return [
        "-c",
        "import sys; from sage.doctest.control import DocTestController as Run, DocTestDefaults as Options; "
        "Run(Options(force_lib=True, environment='environment'), sys.argv[1:]).run()",
    ]


def run_examples(paths):
    """Return what Sage's runner says about each file."""
    with tempfile.TemporaryDirectory() as folder:
        files = {str(runnable(path, folder)): path for path in paths}
        for data in ROOT.glob("docs/studies/*.txt"):  # what a reader of the studies downloads
            shutil.copy(data, folder)
        search_path = os.pathsep.join(filter(None, [str(ROOT / "doctests"), os.environ.get("PYTHONPATH")]))
        finished = subprocess.run(
            [sys.executable, *runner(), *files],
            env={**os.environ, "PYTHONPATH": search_path, "DOT_SAGE": folder},
            cwd=folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )
    reports = dict.fromkeys(paths, "The runner never reached this file:\n" + finished.stdout[-3000:])
    body = finished.stdout.partition("\n" + "-" * 70 + "\n")[0]
    for section in re.split(r"^(?=\S.* --random-seed=)", body, flags=re.MULTILINE)[1:]:
        name = re.match(r".* --[-\w]+=\w+ (.*)", section)[1]
        reports[files[os.path.normpath(os.path.join(folder, name))]] = section
    return reports


class ExampleFile(pytest.File):
    def collect(self):
        examples = Examples.from_parent(self, name="examples")
        examples.add_marker(pytest.mark.xdist_group("examples"))  # one worker runs them all
        yield examples


class Examples(pytest.Item):
    def runtest(self):
        reports = self.config.stash.setdefault(REPORTS, {})
        if self.path not in reports:
            reports.update(
                run_examples([item.path for item in self.session.items if isinstance(item, Examples)])
            )
        report = reports[self.path]
        passed = re.search(r"^    \[(\d+) tests?, [\d.]+ ?s( wall)?\]$", report, re.MULTILINE)
        if not passed:
            pytest.fail(report, pytrace=False)
        prompts = len(PROMPT.findall(self.path.read_text("utf-8")))
        if int(passed[1]) != prompts:
            pytest.fail(f"{passed[1]} of {prompts} examples ran; the others were skipped", pytrace=False)

    def reportinfo(self):
        return self.path, 0, f"examples in {self.path.name}"
