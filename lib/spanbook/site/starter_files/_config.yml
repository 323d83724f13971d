title: My audit
author: ""
copyright: ""
only_build_toc_files: true
exclude_patterns: [".*", _build, README.md]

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
