title: Spanbook
author: The Spanbook contributors
copyright: "2026"
logo: book/_static/logo.svg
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

html:
  favicon: book/_static/logo.svg

latex:
  latex_engine: xelatex
  latex_documents:
    targetname: spanbook.tex
    title: Spanbook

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
      - spanbook.site.extension
    project: Spanbook
    language: en
    myst_heading_anchors: 3
    bibtex_default_style: plain

    nb_render_plugin: spanbook
    nb_render_markdown_format: myst
    nb_mime_priority_overrides: [[html, application/vnd.spanbook.explorer+json, 0]]
    nb_code_prompt_show: Show code
    nb_code_prompt_hide: Hide code

    html_static_path: [book/_static]
    html_css_files: [spanbook.css, explorer.css]
    html_js_files: [spanbook.js, explorer.js]
    html_theme_options:
      logo: {text: Spanbook, alt_text: ""}
      home_page_in_toc: true
      # Otherwise search shows twice and the phone menu does not open.
      navbar_persistent: []
    mathjax3_config:
      # The menu offers parts of MathJax that it would fetch from another host.
      options: {enableMenu: false}
      svg: {fontCache: global}

    jblatex_load_imgconverter: false
    jblatex_show_tocs: false
    latex_additional_files: [book/_latex/spanbookstyle.sty]
    latex_domain_indices: false
    latex_table_style: [booktabs]
    latex_elements:
      papersize: a4paper
      extraclassoptions: openany,oneside
      fncychap: ""
      makeindex: ""
      printindex: ""
      preamble: \usepackage{spanbookstyle}
      sphinxsetup: >-
        hmargin=2.3cm, vmargin=2.5cm, verbatimforcewraps,
        VerbatimColor={gray}{0.96}, verbatimwithframe=false
