"""The panel for a hall that stands: what moves cost, which ones pay, and in which order to make them."""
