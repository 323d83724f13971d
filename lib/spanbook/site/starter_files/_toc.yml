format: jb-book
root: book/index
options:
  numbered: 1
chapters:
  - file: notebooks/propped
  - file: book/audit
