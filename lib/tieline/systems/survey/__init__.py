"""The stage that compares the mixing rules across the binaries of a survey."""
