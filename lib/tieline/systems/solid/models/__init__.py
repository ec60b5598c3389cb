"""One module per family of the registry's models. Its `build(entry, setup)` yields them for a series."""
