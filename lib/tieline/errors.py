"""The error that a user can mend, and the mark of a remark that should be checked."""

WARNING = "warning: "


class InputError(ValueError):
    """A file, config entry or argument is wrong. The message names the cause and, if known, the remedy."""
