"""Read a lab group's Reynolds numbers and friction factors from a file.

A file becomes numbered rows (_text and _aligned, or _workbook), a header is found among
them (_table, _headers), the measurements are picked out (_rows), and two columns become
numbers (_columns, _numbers).
"""

import warnings
from os import PathLike
from pathlib import Path
from typing import Literal

import pandas as pd

from ._columns import to_frame
from ._headers import Wanted
from ._table import Table
from ._text import read_text
from ._workbook import read_workbook

MAX_BYTES = 10_000_000


def read_measurements(
    path: str | PathLike[str],
    *,
    reynolds: str | None = None,
    friction: str | None = None,
    convention: Literal["darcy", "fanning"] | None = None,
    decimal: Literal[".", ","] | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    r"""Read Reynolds numbers and friction factors from CSV, TSV, aligned text or xlsx.

    The separator, the encoding and the decimal mark are worked out from the file. Title
    rows, empty rows and other columns are passed over. Headers may be in any letter
    case and carry a unit, as in ``Re``, ``Reynolds number (-)``, ``λ``, ``f_Darcy`` or
    ``Fanning f``.

    If a second header looks like a friction factor, such as ``f_lab`` beside
    ``f_Moody``, you are asked to choose. A Darcy and a Fanning column need no choice if
    one is 4 times the other, to rounding. A row whose cells seem to have shifted is
    refused. That is judged from the other rows, so a shift in every row can be missed.

    Parameters
    ----------
    path : str or path-like
        A file of at most 10 MB (for xlsx, once unpacked) and, if it is text, 200,000
        lines. Its header must be within the first 200 rows.
    reynolds, friction : str, optional
        The header of each column, if it is not recognized or several columns fit. The
        values are taken as they stand, so they must not be scaled or be logarithms.
    convention : {"darcy", "fanning"}, optional
        Which factor the file holds, when its header is a bare ``f`` or does not say.
    decimal : {".", ","}, optional
        The decimal mark. It is needed only when a number such as ``1,234`` or
        ``12.500`` can be read in two ways, and the other numbers do not settle it.
    encoding : str, optional
        A text file's encoding, such as ``"cp1251"``. Without it, UTF-8, UTF-16 and
        UTF-32 are detected, and anything else is read as the Western Windows code page.
    sheet : str, optional
        The name of a workbook's sheet, if more than one holds a table.

    Returns
    -------
    pandas.DataFrame
        The float columns ``reynolds`` and ``darcy``, dimensionless and positive, in the
        file's order. A Fanning factor has been multiplied by 4.

    Raises
    ------
    ValueError
        If a value is not a positive number, if something can be read in two ways, or if
        the file is too large. The message gives the line, or the argument to pass.
    OSError
        If the file cannot be opened.

    Warns
    -----
    UserWarning
        Once, naming each line that is left out because a value is missing (empty, a
        dash, ``NA`` or ``NaN``), because it is commented out with ``#`` or ``%``, or
        because it is labelled as a summary, such as ``Mean``, ``Std`` or ``Total``.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> text = "Group 4\nRe;Fanning f\n1.000;0,016\n12.500;0,0075\n"
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "lab.csv")
    ...     _ = path.write_text(text)
    ...     print(fb.read_measurements(path))
       reynolds  darcy
    0    1000.0  0.064
    1   12500.0  0.030
    """
    if convention not in (None, "darcy", "fanning"):
        raise ValueError(
            f'convention must be "darcy" or "fanning"; got {convention!r}.'
        )
    if decimal not in (None, ".", ","):
        raise ValueError(f'decimal must be "." or ","; got {decimal!r}.')
    for name, value in dict(reynolds=reynolds, friction=friction, sheet=sheet).items():
        if not (value is None or isinstance(value, str) and value.strip()):
            raise ValueError(f"{name} must be a name, given as text; got {value!r}.")
    file = Path(path).expanduser()
    wanted = Wanted(reynolds, friction, convention)
    try:
        table = _read_table(file, wanted, encoding, sheet)
        frame, left_out = to_frame(table, wanted, decimal)
    except OSError as error:
        raise type(error)(error.errno, error.strerror, file.name) from None
    except ValueError as error:
        raise ValueError(f"{file.name}: {error}") from error.__cause__
    if left_out:
        warnings.warn(f"{file.name}: left out {left_out}.", stacklevel=2)
    return frame


def _read_table(
    file: Path, wanted: Wanted, encoding: str | None, sheet: str | None
) -> Table:
    with file.open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    if len(data) > MAX_BYTES:
        raise ValueError(f"it is past the limit of {MAX_BYTES / 1e6:g} MB.")
    if data.startswith(b"PK\x03\x04"):
        return read_workbook(data, sheet, wanted, MAX_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise ValueError("this is an old or a locked workbook. Save it as xlsx or CSV.")
    if sheet is not None:
        raise ValueError(f"sheet={sheet!r} was passed, but this is not a workbook.")
    return read_text(data, encoding, wanted)
