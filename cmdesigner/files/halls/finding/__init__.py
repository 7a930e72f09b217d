"""What the lines of a layer stand for: the floor, obstacles, aisles and machines. In metres."""
