"""What stands around the floor: cost, graph pairs and analysis."""
