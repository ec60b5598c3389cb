"""The stages of a fluid ternary."""
