"""The solvers. They work in SI units and import no SymPy, Matplotlib or Jupyter."""
