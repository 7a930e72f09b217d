"""What a plant file holds, and its validation."""
