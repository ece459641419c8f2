"""Whole columns, whose labels settle together what one alone leaves in doubt."""
