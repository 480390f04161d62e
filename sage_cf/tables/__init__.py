r"""
A file to rows of named cells.

EXAMPLES::

    sage: from sage_cf.tables.table_files import record_row
    sage: row = record_row(1, {"Equation": "x^5 + 1", "Invariants": "[10]", "Rank": "0"}.items())
    sage: [(cell.column, cell.text) for cell in row.cells]
    [('f', 'x^5 + 1'), ('group', '[10]'), (None, '0')]

Read ``table_files.py`` first. It asks a reader for the ways to cut the file: ``text_tables.py``,
``latex_tables.py``, ``workbooks.py``, or ``programs.py`` and ``scripts.py``, which search the tree
of ``literals.py``. Then ``headers.py`` chooses among these, ``row_kinds.py`` tells the rows from
the lines around them, and ``columns.py`` names the cells.
"""
