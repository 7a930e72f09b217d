"""The hall from a CAD drawing."""
