"""Tables whose cells are set apart by runs of spaces."""

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from mortalis.readers.containers.grid import from_dictionary
from mortalis.readers.containers.source import Source


def split_at_spaces(source: Source, titles: int) -> pd.DataFrame:
    """The cells below a header that follows that many lines of titles."""
    header = source.first_lines[titles].split()
    text = pa.array([source.utf8 or b""], pa.large_string())
    lines = pc.ascii_trim_whitespace(pc.split_pattern(text, "\n").flatten()[titles + 1 :])
    is_filled = pc.not_equal(lines, "")
    numbers = np.flatnonzero(is_filled) + titles + 2
    rows = pc.ascii_split_whitespace(lines.filter(is_filled))
    widths = np.asarray(pc.list_value_length(rows))
    for wrong, cause in (
        (widths > len(header), "has more cells than the header."),
        (widths < len(header), "has fewer cells than the header. Was it cut off?"),
    ):
        if wrong.any():
            raise source.error(int(numbers[wrong.argmax()]), cause)
    columns = (pc.list_element(rows, at).dictionary_encode() for at in range(len(header)))
    return pd.DataFrame(dict(enumerate(map(from_dictionary, columns))), index=numbers)
