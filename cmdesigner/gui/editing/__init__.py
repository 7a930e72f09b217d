"""The open plant, and the two things that change its layout: the hand and the search."""
