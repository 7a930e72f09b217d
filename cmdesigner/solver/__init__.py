"""The searches, and the LP that places what they find."""
