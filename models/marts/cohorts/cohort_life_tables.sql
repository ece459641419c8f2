with
    sources as (
        {% for source in var("cohort_sources") %}
            select *
            from {{ ref("cohort_" ~ source) }}
            {% if source != "living" %}
                where {{ is_first_slice() }} {% endif %} {{ "union all by name" if not loop.last }}
        {% endfor %}
    )

select {{ cohort_key() }}, method, {{ life_table_columns() }}, is_projected
from ({{ life_table("(" ~ enumerated("sources") ~ ")", cohort_key() ~ ", method") }})
