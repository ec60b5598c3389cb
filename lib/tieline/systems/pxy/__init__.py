"""The stage of P-x-y diagrams from tabulated parameters."""
