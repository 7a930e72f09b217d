"""Tables in: from bytes to sheets, from sheets to tables, and from tables to a draft of a plant."""
