title: Spanbook
author: The Spanbook contributors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, lib, tests, README.md]

# `spanbook build` executes the notebooks itself, in parallel, and turns this off.
execute:
  execute_notebooks: force
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [amsmath, colon_fence, deflist, dollarmath]

bibtex_bibfiles: [book/references.bib]

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: spanbook.tex

sphinx:
  extra_extensions: [sphinx_exercise, sphinx-mathjax-offline]
  config:
    # Captions carry the papers' own figure numbers.
    numfig: false
    nb_render_plugin: spanbook
    nb_render_markdown_format: myst
    html_static_path: [book/_static]
    html_css_files: [spanbook.css]
    html_theme_options:
      # Otherwise search shows twice and the phone menu does not open.
      navbar_persistent: []
