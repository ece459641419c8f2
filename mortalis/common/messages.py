"""Wording that messages share."""


def first_few(names: list[str], limit: int) -> str:
    """`Ash, Oak and 2 more`."""
    shown, more = ", ".join(names[:limit]), len(names) - limit
    return f"{shown} and {more:,} more" if more > 0 else shown
