"""Only the addresses of two released commands, which are in `tieline.cli.tabulate`."""
