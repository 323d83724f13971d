"""Publishing a formula, comparing with a paper, and collecting the ledger."""
