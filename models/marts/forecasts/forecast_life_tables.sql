with
    forecasts as (
        {% for name in var("forecast_sources") %}
            {{ enumerated(ref("forecast_" ~ name)) }}
            {% if name != "stochastic" %}
                where {{ is_first_slice() }} {% endif %} {{ "union all by name" if not loop.last }}
        {% endfor %}
    )

select *
from ({{ forecast_tables("forecasts") }})
