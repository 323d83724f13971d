"""One figure style, sketches of the structures, and diagrams of results."""
