name: sage_cf
channels:
  - conda-forge
dependencies:
  - sage
  - cypari2
  - pytest
  - pip
  - c-compiler
