"""A picture or a page of a PDF, laid beneath the floor."""
