"""Life tables from files."""

from typing import TYPE_CHECKING

from ._select import SelectTable
from ._table import LifeTable

if TYPE_CHECKING:
    from .._tabular import FilePath


def read_table(path: "FilePath", **which: object) -> LifeTable | SelectTable:
    r"""Return the life table in a CSV, TSV, plain text, xlsx or XTbML file.

    The file needs a column of ages and one of :math:`l_x`, :math:`q_x`, :math:`p_x` or :math:`m_x`, under
    English or Ukrainian headings. Downloads from the Human Mortality Database, the US Social Security
    Administration, the UK Office for National Statistics, the Society of Actuaries and the United Nations
    are read as they are. Columns that contradict each other are an error.

    Central death rates become :math:`q_x = m_x / (1 + m_x/2)`. Groups of ages are expanded to single ages
    with a constant force of mortality in each. The result's `provenance` says what was read and assumed.

    Parameters
    ----------
    path
        The file, of at most 50 MB.
    which
        Needed only when an error asks for it. To choose among tables: `year`, `sex`, `sheet`, `country`,
        `column` (a heading), `table` (a number from 1), or the heading of any column that tells them apart.
        To say what the file does not: `quantity` (``"l"``, ``"q"``, ``"p"`` or ``"m"``), `per` (1000 for
        rates per mille) and `decimal` (``"."`` or ``","``).

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "pensioners.csv")
    ...     _ = file.write_text("age;qx men;qx women\n90;0,2;0,1\n91;0,5;0,4\n92+;1;1")
    ...     table = read_table(file, sex="female")
    >>> round(table.p(90, t=2), 6)
    0.54
    """
    from ._reading import table_in  # the readers would add a fifth to the time that importing takes

    return table_in(path, which)
