"""The names that users' programs rely on. Add to these lists; never take from them."""

import pytest

from wearout.tasks.foundations.tables import TABLES

PROMISED = {
    "assets": "asset_id asset_class installed_at retired_at operating_hours_per_year criticality "
    "downtime_cost_per_hour location description",
    "events": "asset_id work_type reported_at work_order_id completed_at component position failure_mode status cost "
    "downtime_hours description asset_class merged_orders",
    "lives": "asset_id asset_class component position started_at ended_at age entry_age age_lower count age_unit "
    "failed ended_by work_order_id used reason",
    "fits": "asset_class component age_unit failures suspensions failures_left_out mtbf distribution mean_life "
    "b10_life weibull_shape weibull_shape_lower weibull_shape_upper weibull_scale weibull_scale_lower "
    "weibull_scale_upper trend evidence reason",
    "fit_candidates": "asset_class component distribution method shape scale log_likelihood aicc age_unit reason",
    "pm_policies": "asset_class component policy optimal_interval cost_rate reliability availability age_unit reason",
    "pm_intervals": "asset_class component action recommended_interval held_interval age_unit interval_days cost_rate "
    "run_to_failure_cost_rate current_interval saving_per_year reason",
    "pm_schedule": "asset_id component position age due_at overdue failure_probability reason",
    "ttfe_history": "asset_class component parameter detections failures mttf_hours censored_mttf_hours mct_hours "
    "inspection_interval_days reason",
    "risk_ranking": "risk_rank asset_id component parameter detected_at severity_modifier ttfe_probability "
    "failure_probability basis consequence risk repair_by reason",
    "system_availability": "system_id mission_hours penrose_availability reliability simulated_reliability "
    "reliability_with_repair availability simulated_availability simulated_availability_lower "
    "simulated_availability_upper expected_repairs expected_downtime_hours reason",
    "system_members": "system_id member importance failure_share reason",
    "forecast": "month asset_class component expected_failures expected_replacements spares_needed expected_cost "
    "reason",
    "quarantine": "source_file source_row kind rule message record",
    "data_quality": "source_file kind rule rows_checked rows_failed",
    "changes": "subject field previous current reason",
}


def names(table):
    return [column.name for column in TABLES[table].columns]


@pytest.mark.parametrize("table", PROMISED)
def test_promised_columns_are_declared(table):
    assert set(PROMISED[table].split()) <= set(names(table))


@pytest.mark.parametrize("table", TABLES)
def test_a_declaration_is_whole(table):
    columns = names(table)
    assert len(set(columns)) == len(columns)
    assert set(TABLES[table].key) <= set(columns)
    assert all(column.comment for column in TABLES[table].columns)
    assert "asset_id" not in columns or "asset_class" in columns
    assert "age" not in columns or "age_unit" in columns
