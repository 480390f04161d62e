"""
The command ``sage-cf``: arguments and output, with no mathematics and no grammar.

Each module of ``commands`` is one command. It passes the user's text to ``reading``, calls the
function that a Sage session would, and prints labelled lines or JSON. ``main`` turns the three
outcomes into exit codes, and loads Sage only when a command runs. Read ``main`` first.

EXAMPLES::

    sage: from sage_cf.cli.main import main
    sage: code = main(["order", "x^5 + 1", "--place", "(0, 1)"])
    curve:   y^2 = x^5 + 1
    field:   Rational Field
    divisor: D(x, 1) - inf
    order:   5
"""
