"""
One module a command, each with ``add_arguments(parser)`` and ``run(arguments) -> int``.

The docstring of a module is the help of its command. Sage is imported inside ``run`` only.
"""
