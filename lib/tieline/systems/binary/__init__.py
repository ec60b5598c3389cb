"""The stages of a fluid binary."""
