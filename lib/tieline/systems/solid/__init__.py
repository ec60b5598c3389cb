"""The stages of a system of kind `solid`."""
