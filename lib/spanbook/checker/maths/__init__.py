"""What syntax trees mean, and whether two of them are equal."""
