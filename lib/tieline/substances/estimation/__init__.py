"""Pure-component properties estimated from a SMILES string."""
