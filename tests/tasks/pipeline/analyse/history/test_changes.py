from tests.tasks.pipeline.analyse.history.given import SEAL, fault, interval

LISTED = 'select subject, field, previous, "current" from changes order by all'


def test_a_simulated_figure_must_move_by_more_than_chance(night):
    def changes(availability):
        bounds = {"availability_lower": availability - 0.0002, "availability_upper": availability + 0.0002}
        system = {"system_id": "feed", "availability": availability, "availability_method": "simulation"} | bounds
        return night("2024-01-01", system_availability=[system])(LISTED)

    changes(0.9996)
    assert changes(0.9993) == []
    assert changes(0.998) == [("feed", "availability", "0.9993", "0.998")]


def test_level_faults_and_a_date_that_shifts_by_a_day_are_no_change(night):
    night("2024-01-01", risk_ranking=[fault("P-1", 1, "2024-01-09"), fault("P-2", 2, "2024-06-01")])
    level = [fault("P-2", 1, "2024-06-05"), fault("P-1", 2, "2024-01-10") | {"relative_risk": 0.99}]
    assert night("2024-01-01", risk_ranking=level)(LISTED) == []


def test_naming_classes_is_one_change_each_and_whatever_it_does_to_replacements(night):
    def plant(classes, seal_intervals):
        assets = [{"asset_id": f"A-{number}", "asset_class": name} for number, name in enumerate(classes)]
        advice = [interval(held, asset_class=name) for name, held in seal_intervals.items()]
        for name in set(classes):
            advice += [{"asset_class": name, "component": f"part {n}", "action": "collect_data"} for n in range(9)]
        return night("2024-01-01", assets=assets, pm_intervals=advice)(LISTED)

    plant(["unclassified"] * 3, {"unclassified": 1000})
    assert plant(["machine"] * 3, {"machine": 1030}) == [("machine", "asset_class", "unclassified", "machine")]
    assert plant(["pump", "pump", "fan"], {"pump": 1000, "fan": 500}) == [
        ("fan", "asset_class", "machine", "fan"),
        ("fan / seal", "held_interval", "1030 hours", "500 hours"),
        ("pump", "asset_class", "machine", "pump"),
    ]


def test_evidence_that_leaves_an_approved_interval_is_reported_once(night):
    def changes(moved, approval="approved"):
        decision = SEAL | {"decision_id": "D1", "subject": "interval", "outcome": "in_force", "approved_interval": 900}
        advice = [interval(1400, approval=approval)]
        return night("2024-01-01", pm_intervals=advice, decision_log=[decision | {"advice_moved": moved}])(LISTED)

    changes(False, "proposed")
    assert changes(False) == [("pump / seal", "approval", "proposed", "approved")]
    assert changes(True) == [("pump / seal", "approved_interval", "900 hours", "1400 hours")]
    assert changes(True) == []


def test_another_approved_interval_is_a_change_but_another_clock_is_not(night):
    def changes(decision_id, hours):
        decision = SEAL | {"decision_id": decision_id, "subject": "interval", "outcome": "in_force"}
        advice = [interval(5000, approval="approved", approved_interval=hours)]
        return night("2024-01-01", pm_intervals=advice, decision_log=[decision])(LISTED)

    changes("D1", 6000)
    assert changes("D2", 4390) == [("pump / seal", "approved_interval", "6000 hours", "4390 hours")]
    assert changes("D2", 1463) == []


def test_changes_lead_with_what_matters_and_leave_out_weak_advice(night):
    def advice(hours):
        parts = {"belt": (100, True), "hose": (9000, False), "seal": (5000, True)}
        return [
            interval(hours, component=name, saving_per_year=saving, trusted=trusted)
            for name, (saving, trusted) in parts.items()
        ]

    night("2024-01-01", pm_intervals=advice(1000), risk_ranking=[fault("A-1", 1, "2024-01-09")])
    unknown = {"asset_class": "fan", "component": "blade", "action": "collect_data"}
    read = night("2024-01-02", pm_intervals=[*advice(1500), unknown], risk_ranking=[fault("P-9", 1, "2024-01-09")])
    assert read("select subject from changes order by importance") == [
        (subject,) for subject in ("P-9 / seal", "P-9 / seal", "pump / seal", "pump / belt", "A-1 / seal")
    ]
