"""The command ``sage-cf``: arguments, claim files, tables and JSON."""
