"""The floor and its graph pairs as Qt scenes, for the screen and for files."""
