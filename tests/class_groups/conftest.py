from finite_cases import cases, compiled, python_path  # noqa: F401
