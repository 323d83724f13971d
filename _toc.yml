format: jb-book
root: book/index
parts:
  - caption: Before you start
    numbered: 1
    chapters:
      - file: notebooks/primer
      - file: book/notation
      - file: book/glossary
      - file: notebooks/beam
      - file: notebooks/checks
  - caption: The five papers
    numbered: 1
    chapters:
      - file: notebooks/grid
      - file: notebooks/grid_design
      - file: notebooks/truss
      - file: notebooks/truss_design
      - file: notebooks/truss_loads
      - file: notebooks/chain
      - file: notebooks/chain_design
      - file: notebooks/ridge
      - file: notebooks/ridge_design
      - file: notebooks/plate
      - file: notebooks/plate_design
      - file: notebooks/cage
      - file: notebooks/cage_design
  - caption: What it adds up to
    numbered: 1
    chapters:
      - file: notebooks/comparison
      - file: book/audit
      - file: book/check
      - file: notebooks/auditing
  - caption: Manual
    numbered: 1
    chapters:
      - file: book/manual/cases
        sections:
          - file: book/manual/kinds/grid
          - file: book/manual/kinds/truss
          - file: book/manual/kinds/chain
          - file: book/manual/kinds/beam
          - file: book/manual/kinds/ridge
          - file: book/manual/kinds/plate
          - file: book/manual/kinds/cage
          - file: book/manual/sections
          - file: book/manual/load-cases
      - file: book/manual/checker
      - file: book/manual/python
      - file: book/manual/teaching
        sections:
          - file: book/manual/teaching-platforms
          - file: book/manual/teaching-marks
          - file: book/manual/teaching-templates
      - file: book/manual/exercises
      - file: book/manual/building
      - file: book/manual/benchmarks
      - file: book/reference
      - file: book/bibliography
