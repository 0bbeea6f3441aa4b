"""Run one hand-in against the master's tests.

A test cell runs twice: first as the student saw it, and then whole. Only the first
run's error is ever quoted, since the second's could give away a hidden input. The
second run goes topic by topic, so that the master's own words can say what failed.
"""

import builtins
import re
from collections import defaultdict
from itertools import takewhile
from threading import Event

from nbformat import v4
from nbgrader import utils

from .handins import Cell, HandIn
from .kernel import Kernel, Outcome
from .masters import TOPIC, Master, Question, cell_name
from .record import Result
from .release import student_copy
from .restore import restore

WORKINGS = 3000  # characters of output that are shown beside a written answer

HALTS = {
    "timeout": "It ran too long and was stopped. Look for a loop that never ends.",
    "out of memory": "It used too much memory and was stopped.",
    "kernel died": "It made Python itself stop.",
}


def autograde(handin: HandIn, master: Master, timeout: float, cancel: Event) -> Result:
    handout = {cell_name(cell): cell.source for cell in student_copy(master).cells}
    cells, problems = restore(handin.cells, master, handout)
    result = Result(handin.fingerprint, master.fingerprint, problems=problems)
    for question in master.questions:
        result.answers[question.name] = _answer(question, cells, handout)
    tests = {q.name: q for q in master.questions if not q.by_hand}
    events: dict[str, list[str]] = defaultdict(list)  # what happened -> where
    printed: dict[str, str] = defaultdict(str)  # written question -> its workings

    with Kernel(timeout, cancel) as kernel:
        place, written = "the top", ""
        for cell in cells:
            if cell.name in master.places:
                written = _written_question(cell.name, master)
            if cell.kind != "code":
                continue
            place = cell.name or place
            if cell.name in tests:
                event = _test(tests[cell.name], cell, handout, kernel, result)
                events[event].append(cell.name)
                continue
            outcome = kernel.run(cell.source)
            untouched = cell.name and cell.source.strip() == handout[cell.name]
            if outcome.failed and not (untouched and _unfinished(outcome)):
                where = cell.name or f"a cell added after {place}"
                events[outcome.halt or f"crash ({outcome.error})"].append(where)
                result.errors.append(
                    f"In {as_seen(where, master)}: {_explain(outcome)}"
                )
                printed[written] += f"{outcome.printed}\n[{_explain(outcome)}]\n"
            else:
                printed[written] += outcome.printed

    result.workings = {
        name: _shorten(text) for name, text in printed.items() if name and text.strip()
    }

    for question in master.questions:
        if question.by_hand and question.answer and not result.answers[question.name]:
            events["not attempted"].append(question.name)
    result.problems += [
        f"{event}: {', '.join(dict.fromkeys(places))}"
        for event, places in events.items()
        if event
    ]
    result.timed_out_at = timeout if "timeout" in events else None
    return result


def as_seen(where: str, master: Master) -> str:
    """Put a place that the status names by its cell into the student's terms."""
    name = where.removeprefix("a cell added after ")
    if name not in master.places:
        return where
    return ("" if name == where else "a cell added to ") + master.places[name]


def _written_question(name: str, master: Master) -> str:
    """Name the written question, if any, whose workings start at or after this cell."""
    by_hand = {question.name: question.by_hand for question in master.questions}
    if by_hand.get(name):
        return name
    order = list(master.places)
    following = next((n for n in order[order.index(name) + 1 :] if n in by_hand), "")
    return following if by_hand.get(following) else ""


def _shorten(text: str) -> str:
    """Drop terminal colors and control characters, and cut what is too long."""
    text = re.sub(r"\x1b\[[\d;]*[A-Za-z]|[\x00-\x08\x0b-\x1f]", "", text).strip("\n")
    if len(text) <= WORKINGS:
        return text
    return f"{text[:WORKINGS]}\n[The rest is left out. Look in the notebook itself.]"


def _test(
    question: Question,
    cell: Cell,
    handout: dict[str, str],
    kernel: Kernel,
    result: Result,
) -> str:
    """Enter one question's points and message, and return any event for the status."""
    name = question.name
    result.points[name] = 0.0
    outcome = kernel.run(handout[name], remember=False)
    if outcome.failed:
        if _unfinished(outcome) and not result.answers[name]:
            result.messages[name] = "There is no answer to this task."
            return "not attempted"
        result.messages[name] = f"The self-check did not pass. {_explain(outcome)}"
    else:
        outcome, topic = _run_hidden(cell.source, kernel)
        if not outcome.failed:
            result.points[name] = _credit(outcome, question.points)
            return ""
        about = f"The first to fail was about {topic}. " if topic else ""
        result.messages[name] = (
            "The self-check passed, but the hidden tests did not. "
            f"{about}{_hint(outcome)}"
        )
    if outcome.halt:
        return outcome.halt
    return (
        "tests failed" if outcome.error == "AssertionError" else "code raised an error"
    )


def _run_hidden(source: str, kernel: Kernel) -> tuple[Outcome, str]:
    """Run a whole test cell as far as its first failure, and give that part's topic."""
    parts = ["", *TOPIC.split(source)]
    for topic, code in zip(parts[::2], parts[1::2], strict=True):
        outcome = kernel.run(code, remember=False)
        if outcome.failed:
            return outcome, topic.rstrip(". ")
    return outcome, ""


def _credit(outcome: Outcome, points: float) -> float:
    """Give full points, or nbgrader's partial credit if the cell ends in a number."""
    if not outcome.value:
        return points
    output = v4.new_output("execute_result", {"text/plain": outcome.value})
    try:
        return float(utils.get_partial_grade(output, points))
    except ValueError:  # the number is above the maximum
        return points


def _unfinished(outcome: Outcome) -> bool:
    return outcome.error in ("NotImplementedError", "NameError")


def _explain(outcome: Outcome) -> str:
    if outcome.halt:
        return HALTS[outcome.halt]
    if outcome.error == "AssertionError" and outcome.message:
        return outcome.message
    return f"{outcome.error}: {outcome.message}".rstrip(": ")


def _hint(outcome: Outcome) -> str:
    """Say how a hidden test failed, in words that owe nothing to its inputs."""
    if outcome.halt:
        return HALTS[outcome.halt]
    if outcome.error == "AssertionError":
        return "Read the task again for a case or a condition that you have missed."
    error = outcome.error if hasattr(builtins, outcome.error) else "an error"
    return f"Your code raised {error} there."


def _answer(question: Question, cells: list[Cell], handout: dict[str, str]) -> str:
    """Collect the student's answer, with any text that runs on into added cells."""
    parts = []
    for index, cell in enumerate(cells):
        if question.answer and cell.name == question.answer:
            if cell.source.strip() != handout[cell.name]:
                parts.append(cell.source)
            if question.by_hand:
                added = takewhile(lambda c: not c.name, cells[index + 1 :])
                parts += [c.source for c in added if c.kind != "code"]
    return "\n\n".join(parts).strip()
