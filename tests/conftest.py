import sage_cf.core  # noqa: F401  (starts Sage, so that tests can import its modules in any order)
