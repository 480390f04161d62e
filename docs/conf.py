"""The configuration of Sphinx."""

import sage_cf

project = "sage_cf"
author = copyright = "The sage_cf developers"
release = sage_cf.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
exclude_patterns = ["_build"]
default_role = "math"  # As in Sage's docstrings.
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False

html_theme = "furo"
html_title = f"sage_cf {release}"
mathjax3_config = mathjax4_config = {
    "tex": {
        "macros": {
            **{f"{letter}{letter}": rf"\mathbb{{{letter}}}" for letter in "CQRZ"},
            "GF": [r"\mathbb{F}_{#1}", 1],
        }
    }
}
