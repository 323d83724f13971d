"""Case files: reading them as people write them, solving them, and reporting the results."""
