"""A mortality warehouse on DuckDB and dbt."""

from mortalis.api import build, connect
from mortalis.common.errors import InputError, MortalisError

__all__ = ["InputError", "MortalisError", "build", "connect"]
__version__ = "0.1.0"
