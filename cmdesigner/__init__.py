"""cmdesigner: factory layouts with the least material handling."""
