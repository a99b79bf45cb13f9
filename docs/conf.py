import os
from pathlib import Path

from sigjeff_bio import __version__

os.environ["TQDM_DISABLE"] = "1"

project = "sigjeff-bio"
release = __version__
author = "the sigjeff-bio contributors"
project_copyright = f"2026, {author}"

extensions = [
    "myst_nb",
    "matplotlib.sphinxext.plot_directive",
    "sphinx.ext.autodoc",
    "sphinx.ext.autosummary",
    "sphinx.ext.napoleon",
    "sphinx.ext.viewcode",
]
exclude_patterns = ["_build", "jupyter_execute", "**/.ipynb_checkpoints"]
nb_execution_mode = "off"  # the tests run the vignettes, and check their stored outputs
myst_heading_anchors = 3
autodoc_typehints = "signature"
maximum_signature_line_length = 80
plot_formats = [("png", 90)]
plot_html_show_formats = plot_html_show_source_link = False
plot_working_directory = str(Path(__file__).parent.parent / "vignettes")
napoleon_use_rtype = False
html_theme = "furo"
html_title = project
html_static_path = ["_static"]
html_css_files = ["tables.css"]


def draw_example(app, what, name, obj, options, lines):
    """Run the example that ends each plot's docstring, and show its picture under it."""
    if what == "function" and name.startswith("sigjeff_bio.pl."):
        code = [f"   {line.removeprefix('>>> ')}" for line in lines if line.startswith(">>> ")]
        lines += ["", ".. plot::", "", *code, ""]


def setup(app):
    app.connect("autodoc-process-docstring", draw_example)
