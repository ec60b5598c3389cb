"""Which substance a name means, and its constants: looked up, or estimated from its structure."""
