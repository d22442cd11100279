"""What each chart should show of one site, as queries on the tables that its report is drawn from."""

CURRENCY = "(select currency from site_info) as currency"
WHOLE_MONTHS = "spend_by_month where month < date_trunc('month', as_of) and asset_years > 0"

TABLES = {
    "plants": f"""
        select site, {CURRENCY}, (select count(*) from assets where in_service) as assets,
            (select count(*) from work_list where status = 'due') as jobs,
            (select count(distinct risk_rank) from risk_ranking) as faults,
            sum(failures) / sum(asset_years) as failures, sum(cost) / sum(asset_years) as cost,
            sum(downtime_hours) / sum(asset_years) as downtime, sum(planned_cost) / sum(cost) as planned
        from {WHOLE_MONTHS} and date_diff('month', month, as_of) <= 12 group by site""",
    "asset_kpis": f"""
        select site, asset_id, now.breakdowns, old.breakdowns as breakdowns_before, now.downtime_hours,
            old.downtime_hours as hours_before, now.downtime_source, now.mtbf_hours, now.mttr_hours, now.availability,
            now.cost, old.cost as cost_before, {CURRENCY}
        from asset_kpis as now join asset_kpis as old using (site, asset_id)
        where now.period = 'last_12_months' and old.period = 'previous_12_months' and now.breakdowns > 0
        order by now.breakdowns desc, asset_id""",
    "group_kpis": """
        select site, level, name, period, breakdowns, mtbf_hours, mttr_hours, availability, cost, planned_share
        from group_kpis where period <> 'all' and observed_hours > 0 order by level, name, period""",
    "stock_levels": """
        select site, part_number, demand_per_year, stock_level, fill_rate, order_now
        from stock_levels order by part_number""",
    "year_plan": """
        select site, planned_on, asset_id, component, shutdown, crew, labour_hours, cash_cost, deferred
        from year_plan order by planned_on, asset_id, component, work_key""",
    "work": """
        select site, priority, asset_id, short_text, planned_on, due_on, failure_probability
        from work_list where status = 'due' order by priority""",
    "asset_risk": f"""
        select site, asset_id, arg_max(component, expected_loss) as part, sum(expected_failures) as failures,
            sum(expected_loss) as loss, {CURRENCY}
        from pm_schedule group by site, asset_id having loss is not null order by loss desc, asset_id""",
    "intervals": f"""
        select site, asset_class, component, action, held_interval, current_interval, age_unit, saving_per_year,
            {CURRENCY}, approval, approved_interval, weak_evidence
        from pm_intervals where saving_per_year > 0 order by saving_per_year desc""",
    "systems": """
        select site, system_id, mission_hours, reliability_with_repair, availability, recorded_availability,
            expected_downtime_hours
        from system_availability where top_level order by system_id""",
    "before_after": """
        select site, asset_class, component, decided_on, failures_after, expected_failures_after, verdict
        from before_after""",
    "freshness": """
        select site, as_of, 0 as days_old,
            (select max(newest_record_at) from source_files where kind = 'work_orders') as newest, timezone,
            (select count(*) from quarantine) as set_aside,
            (select count(*) from notices where level = 'warning') as warnings
        from site_info""",
}

PLOTS = {
    "cost_pareto": """
        select site as series, asset_class || ' ' || component as x, cost / sum(cost) over () as y
        from component_pareto order by cost desc limit 8""",
    "downtime_pareto": """
        select site as series, asset_class || ' ' || component as x, downtime_hours / sum(downtime_hours) over () as y
        from component_pareto order by downtime_hours desc, x limit 8""",
    "monthly_cost": f"""
        select site as series, month as x, sum(cost) as y
        from {WHOLE_MONTHS} group by site, month having y is not null""",
    "monthly_downtime": f"""
        select site as series, month as x, sum(downtime_hours) as y
        from {WHOLE_MONTHS} group by site, month having y is not null""",
    "monthly_breakdowns": """
        select site as series, month as x, breakdowns as y from group_months where level = 'site' and not part_month""",
    "budget": """
        select site as series, month as x, sum(cash_cost) as y from budget group by site, month having y is not null""",
    "yearly_failures": """
        select site as series, year || if(part_year, '*', '') as x, failures_per_asset_year as y
        from spend_by_year where y is not null""",
}
