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
  config:
    # The whole list, to leave out Jupyter Book's live kernels, which need a network.
    extensions:
      - sphinx_togglebutton
      - sphinx_copybutton
      - myst_nb
      - jupyter_book
      - sphinx_comments
      - sphinx_external_toc
      - sphinx_design
      - sphinx_book_theme
      - sphinxcontrib.bibtex
      - sphinx_exercise
      - sphinx-mathjax-offline
    nb_render_plugin: spanbook
    nb_render_markdown_format: myst
    nb_mime_priority_overrides: [[html, application/vnd.spanbook.explorer+json, 0]]
    html_static_path: [book/_static]
    html_css_files: [spanbook.css, explorer.css]
    html_js_files: [explorer.js]
    html_theme_options:
      # Otherwise search shows twice and the phone menu does not open.
      navbar_persistent: []
