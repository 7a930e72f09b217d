"""Everything that is painted, for the screen and for files."""
