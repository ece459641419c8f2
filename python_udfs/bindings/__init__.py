"""Joins the kernels to dbt: as SQL functions, and in batches for Python models."""
