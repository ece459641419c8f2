"""Rates at the ages that the data do not tell apart: in an open group, and within closed ones."""
