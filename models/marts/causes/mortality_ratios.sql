-- Indirect standardisation: deaths over those expected at the reference's rates, with exact Poisson
-- limits.
with
    sums as (
        select
            {{ population_key() }},
            cause,
            reference_geo,
            sum(deaths) as deaths,
            coalesce(
                sum(exposure * reference_deaths / nullif(reference_exposure, 0)), 0
            ) as expected
        from {{ ref("int_reference_rates") }}
        group by all
    )

select
    {{ population_key() }},
    cause,
    reference_geo,
    deaths,
    expected,
    {{ rate_with_interval("deaths", "expected", "smr") }},
    is_doubtful
from ({{ marked("sums") }})
