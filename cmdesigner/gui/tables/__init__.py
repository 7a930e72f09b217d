"""The plant as tables that can be edited."""
