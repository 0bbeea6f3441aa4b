"""The commands that an instructor types."""

import shutil
import subprocess

import pytest

from grading.__main__ import main
from grading.masters import load_master
from grading.release import student_copy
from tests.grading.support import FIXTURES, ROOT, hand_in, read_rows, solved


@pytest.mark.skipif(not shutil.which("make"), reason="make is not installed")
def test_make_grade_takes_an_awkward_folder_name(tmp_path):
    folder = tmp_path / 'week 3, "it\'s" $(HOME) `é`'
    (folder / "Student A").mkdir(parents=True)
    no_install = "--assume-old=.venv/requirements-grading.done"
    settings = ["ASSIGNMENT=pipe-system", f"SUBMISSIONS={folder}", "TIMEOUT=30"]
    subprocess.run(["make", no_install, "grade", *settings], cwd=ROOT, check=True)
    assert read_rows(folder)["Student A"]["status"].startswith("no notebook")


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["nonesuch", "."], "Choose one of: churchill-bejan, correlation"),
        (["correlation", ""], "Name the folder"),
        (["correlation", "class.zip"], "not a folder. Unpack it first"),
        (["correlation", "."], "holds no notebooks"),
        (["correlation", ".", "--timeout=0"], "must be positive"),
    ],
)
def test_bad_arguments_are_explained(tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(SystemExit, match=message):
        main(["mark", *arguments])
    assert not list(tmp_path.iterdir())


def test_naming_the_wrong_assignment_writes_nothing(tmp_path):
    for name in "AB":
        hand_in(tmp_path / f"{name}.ipynb", student_copy(load_master("correlation")))
    with pytest.raises(SystemExit, match="this is correlation"):
        main(["mark", "pipe-system", str(tmp_path)])
    assert len(list(tmp_path.iterdir())) == 2


def test_a_master_that_fails_its_own_tests_marks_nobody(tmp_path):
    course = shutil.copytree(FIXTURES / "course", tmp_path / "course")
    master = course / "source/tiny/tiny.ipynb"
    master.write_text(master.read_text().replace("f / 4", "f / 5"))
    hand_in(tmp_path / "class/Student A.ipynb", solved())
    with pytest.raises(SystemExit, match="fails its own tests(?s:.*)fanning"):
        main(["--assignments", str(course), "mark", "tiny", str(tmp_path / "class")])
    assert not (tmp_path / "class/grades.csv").exists()
