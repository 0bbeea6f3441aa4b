"""Make student copies of the assignments, and mark a folder of hand-ins.

Run it from the top of the repository: ``python -m grading --help``.
"""


class GradingError(Exception):
    """Something that the instructor must put right; the message says what."""
