title: Spanbook
author: The Spanbook contributors
copyright: "2026"
logo: book/_static/logo.svg
only_build_toc_files: true
exclude_patterns: [".*", _build, lib, tests, README.md]
bibtex_bibfiles: [book/references.bib]

html:
  favicon: book/_static/logo.svg

latex:
  latex_engine: xelatex

# `spanbook build` executes the notebooks itself, in parallel, and turns this off.
execute:
  execute_notebooks: force
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

sphinx:
  config:
    # The whole list, to leave out Jupyter Book's live kernels, which need a network.
    extensions: [jupyter_book, spanbook.site.extension]
    html_static_path: [book/_static]
    latex_elements:
      preamble: \newcommand{\booksubtitle}{Five papers on how beams are stiffened, derived again and checked}
