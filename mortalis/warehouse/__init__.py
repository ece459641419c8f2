"""A published warehouse: opening it, and what it holds."""
