-- Direct standardisation, with the interval of Dobson and others (1991).
with
    standards as (
        select dataset, standard, min(age) as first_age
        from {{ ref("int_standard_weights") }}
        group by all
    ),

    sums as (
        select
            {{ population_key() }},
            cause,
            standard,
            sum(deaths) as observed,
            sum(exposure) as at_risk,
            sum(weight * deaths / exposure) / sum(weight) as rate,
            sqrt(sum(deaths * pow(weight / exposure, 2))) / sum(weight) as standard_error
        from {{ ref("int_standardised_groups") }}
        join standards using (dataset)
        group by {{ population_key() }}, cause, standard, first_age
        -- A rate over some of the standard's ages, or over one group, would not be comparable.
        having min(age) = first_age and count(*) > 1 and min(exposure) > 0
    )

select
    {{ population_key() }},
    cause,
    standard,
    observed as deaths,
    1e5 * observed / at_risk as crude_rate,
    1e5 * rate as rate,
    1e5 * if(
        observed > 0,
        greatest(rate + standard_error / sqrt(observed) * (poisson_lower(observed) - observed), 0),
        0
    ) as rate_lower,
    1e5 * if(
        observed > 0,
        rate + standard_error / sqrt(observed) * (poisson_upper(observed) - observed),
        poisson_upper(observed) / at_risk
    ) as rate_upper,
    is_doubtful
from ({{ marked("sums") }})
