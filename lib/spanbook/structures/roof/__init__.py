"""One roof stiffened in five ways, each sized by the same rules, for the closing chapter."""
