"""The plant, its layouts, and the one definition of cost and rules."""
