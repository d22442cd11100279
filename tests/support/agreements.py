"""What the published tables must agree on. Each query finds the rows that break its rule, from those tables alone."""

AGREEING = "forecast", "findings", "system_availability", "site_info"
"""The tables whose stages make all that the queries read."""
AGREEMENTS = {
    # Parts that are all young, or all overdue, take a year away from the long run by up to one life each.
    "the forecast costs about what the advice that it follows does": """
        select asset_class, component, advised, forecast from (
            select asset_class, component, sum(expected_cost) / sum(days) * 365 as forecast,
                   sum(expected_replacements) > 0 as replaces
            from forecast where not contains(reason, 'readings') group by all)
        join pm_intervals using (asset_class, component)
        join (select asset_class, component, units_in_service as units, usage_per_hour from components)
            using (asset_class, component),
        lateral (select cost_rate * usage_per_hour * 8760 * units as advised)
        where trusted and approval = 'proposed' and action = 'replace' and replaces and policy = 'cost'
          and (forecast > 1.6 * advised + units * planned_cost + failure_cost
               or forecast < advised / 1.6 - units * planned_cost)""",
    "a part's chance is its life model's, at its age and its ratio": """
        select asset_id, component, failure_probability, chance from pm_schedule
        join life_models using (asset_class, component) join assets using (asset_id) cross join site_info,
        lateral (select 1 - exp(-rate_ratio * (((age + 24 * horizon_days * usage_per_hour) / scale) ^ shape
                                               - (age / scale) ^ shape)) as chance)
        where distribution in ('weibull', 'exponential') and clock <> 'meter' and early_window is null
          and retained_age_share = 0 and life_ratio is null and not contains(pm_schedule.reason, 'readings')
          and (asset_class, component) not in (
              select (asset_class, component) from pm_intervals where contains(reason, 'also gives it'))
          and abs(failure_probability - chance) > 1e-4 * chance + 1e-9""",
    "a part that is replaced by age, to save money, has a chance that rises with its age": """
        select asset_class, component, shape from pm_intervals join life_models using (asset_class, component)
        where verdict in ('start_replacing', 'replace_sooner') and policy = 'cost'
          and (distribution = 'exponential' or distribution = 'weibull' and shape <= 1)""",
    "a system's parts have their life models' distribution and shape": """
        select asset_id, component from system_components as part
        join life_models as model using (asset_class, component)
        where (part.distribution, part.shape) is distinct from (model.distribution, model.shape)""",
    "a system is at least as likely to stop as one of its faults is to stop it": """
        select system_id, asset_id, failure_probability * ranked.uncovered_share, outage_chance
        from risk_ranking as ranked
        join (select asset_id, component, system_id from system_repairs) using (asset_id, component)
        join (select system_id, 1 - reliability_with_repair as outage_chance from system_availability) using (system_id)
        where failure_probability * ranked.uncovered_share > 1.2 * outage_chance + 0.01""",
    "a finding counts no more failures than were recorded": """
        select asset_class, component, sum(events) as early, any_value(observed_failures) as recorded
        from findings join components using (asset_class, component)
        where finding in ('rework', 'early_failures') group by all having early > recorded""",
    "a group's findings cost no more than its failures have": """
        select asset_class, component, sum(cost_per_year) as claimed,
               any_value(observed_failures * failure_cost / operating_time
                         * usage_per_hour * 8760 * units_in_service) as lost
        from findings join components using (asset_class, component)
        where finding <> 'follow_up_orders' and cost_per_year > 0 and units_in_service > 0
        group by all having claimed > 1.001 * lost""",
    "nothing is replaced on a model that fails a check": """
        select asset_class, component from pm_intervals join model_checks using (asset_class, component)
        where action = 'replace' and not passed""",
    "a verdict to change is trusted, and only an action to replace has an interval": """
        select asset_class, component, verdict from pm_intervals
        where verdict in ('start_replacing', 'replace_sooner', 'replace_later', 'stop_replacing') and not trusted
           or (action = 'replace') <> (recommended_interval is not null)""",
    "the assets' breakdowns are about their parts' failures, or more": """
        select assets, parts from (select sum(expected_failures) as assets from asset_forecast),
            (select sum(expected_failures) as parts from pm_schedule semi join asset_forecast using (asset_id))
        where not assets >= 0.5 * parts""",
}


def disagreements(db):
    """Each broken rule, with a few of its rows."""
    found = {rule: db.sql(sql).fetchall() for rule, sql in AGREEMENTS.items()}
    return {rule: rows[:5] for rule, rows in found.items() if rows}
