"""Rates of small places, which borrow from one another."""
