"""Numbers, lengths and routes as people type and read them."""
