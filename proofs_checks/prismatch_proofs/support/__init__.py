"""What the checks of several statements compute with."""
