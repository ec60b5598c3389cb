"""A study: its config, the jobs that follow from it, and its stored results."""
