"""The geometry of a layout, the length of a trip, the cost, and the rules that can be broken."""
