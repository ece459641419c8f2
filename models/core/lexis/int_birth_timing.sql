-- The mean and variance of a cohort's time of birth, as a share of its year. Births are even within
-- a month, and within the year where the months are not given.
with
    months as (
        select
            dataset,
            geo,
            year as cohort,
            dayofyear(make_date(year, 12, 31)) as days,
            (dayofyear(date_trunc('month', date)) - 1 + day(last_day(date)) / 2) / days as middle,
            day(last_day(date)) / days as span,
            coalesce(sum(value) filter (where sex = 'total'), sum(value)) as births
        from {{ ref("stg_cells") }}
        where measure = 'births' and date is not null
        group by all
    ),

    known as (
        select
            dataset,
            geo,
            cohort,
            sum(births * middle) / sum(births) as mean,
            sum(births * (middle * middle + span * span / 12)) / sum(births)
            - mean * mean as variance
        from months
        group by dataset, geo, cohort
        having count(*) = 12 and sum(births) > 0
    ),

    cohorts as (
        select distinct dataset, geo, unnest([year - age, year - age - 1]) as cohort
        from {{ ref("int_lexis_deaths") }}
    )

select
    dataset,
    geo,
    cohort,
    coalesce(mean, 0.5) as mean_birthday,
    {{ years_in_triangle("1 - mean_birthday", "coalesce(variance, 1 / 12)") }} as lower_years,
    {{ years_in_triangle("mean_birthday", "coalesce(variance, 1 / 12)") }} as upper_years
from cohorts
left join known using (dataset, geo, cohort)
