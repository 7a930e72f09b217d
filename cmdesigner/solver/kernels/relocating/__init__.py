"""The compiled search for a few moves on a floor that stands: lift some machines, and set them down again."""
