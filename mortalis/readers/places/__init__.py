"""What a dataset's labels of places mean, and how its places lie within one another."""
