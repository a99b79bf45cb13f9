from sigjeff_bio import __version__

project = "sigjeff-bio"
release = __version__
author = "the sigjeff-bio contributors"
project_copyright = f"2026, {author}"

extensions = ["myst_nb", "sphinx.ext.autodoc", "sphinx.ext.autosummary", "sphinx.ext.napoleon"]
exclude_patterns = ["_build", "jupyter_execute", "**/.ipynb_checkpoints"]
nb_execution_mode = "off"  # the tests run the vignettes, and check their stored outputs
myst_heading_anchors = 3
autodoc_typehints = "none"
napoleon_use_rtype = False
html_theme = "furo"
html_title = project
