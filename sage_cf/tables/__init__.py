r"""
A file to rows of named cells.

EXAMPLES::

    sage: from sage_cf.tables.named_rows import record_row
    sage: row = record_row(1, {"Equation": "x^5 + 1", "Invariants": "[10]", "Rank": "0"}.items())
    sage: [(cell.column, cell.text) for cell in row.cells]
    [('f', 'x^5 + 1'), ('group', '[10]'), (None, '0')]

Read ``table_files.py`` first. It asks a reader for the ways to cut the file: ``text_tables.py``,
``latex_tables.py``, ``workbooks.py``, or ``programs.py`` and ``scripts.py``, which search the tree
of ``literals.py``. Then ``headers.py`` chooses among these, and ``named_rows.py`` goes down the
table: ``row_kinds.py`` tells the rows from the lines around them, and ``columns.py`` names the
cells. ``mentions.py`` finds what the rest of the file says of the field or the equation.
"""
