"""Runs the dbt project, from the files to the published warehouse."""
