"""
The papers' inputs and printed values, and the reports that recompute them.

A report has a row for each printed value: the print, what this package computes, and where it can
be had a second opinion from Sage or PARI. A printed value is only ever compared against. A known
misprint is a row too, which must come out as its correction. Read ``report`` first.

EXAMPLES::

    sage: from sage_cf.papers.fedorov import report
    sage: [(row.printed, row.computed) for row in report().headline]
    [('16', '16'), ('22', '22'), ('13', '13')]
"""

# Each module here has a function report(), and is listed under its name on the command line.
PAPERS = {
    "benyash-krivets-platonov": "benyash_krivets_platonov",
    "fedorov": "fedorov",
    "grave": "grave",
    "parusnikov": "parusnikov",
}
