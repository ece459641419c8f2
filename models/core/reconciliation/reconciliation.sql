select dataset, file, measure, fate, reason, sum(cells) as cells, sum(amount) as amount
from {{ ref("int_fates") }}
where not is_derived
group by all
{% for measure, shape in {
        "model_tables": "model_tables",
        "base_tables": "base_tables",
        "boundaries": "boundaries",
        "places": "given_places",
    }.items() %}
    union all
    select dataset, file, '{{ measure }}', 'used', 'in the results', count(*), null
    from landing.{{ shape }}
    group by all
{% endfor %}
