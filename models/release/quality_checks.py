"""The quality gate. A broken invariant fails this model, and nothing is published."""

from typing import Any

import pandas as pd

from mortalis.quality.gate import run_gate
from mortalis.warehouse.published import published_objects


def model(dbt: Any, session: Any) -> pd.DataFrame:
    catalogue = dbt.ref("published_catalogue").filter(
        "definition is null and name not in ('quality_checks', 'build_info')"
    )
    return run_gate(session, published_objects(catalogue))
