"""Personal assignments and their grading, behind `spanbook assign` and `spanbook grade`.

nbgrader supplies the cell format, strips the solutions and executes the returned notebooks. Its
autograder is not used, because that runs the hidden tests, and so the key, inside the student's
process. Here only answers leave that process, and they are compared with the key outside it.

Only `authoring` and `hints` are public: they are what a template imports.
"""
