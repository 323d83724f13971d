"""From the text of a document to syntax trees. Nothing here imports SymPy."""
