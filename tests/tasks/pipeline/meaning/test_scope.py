def test_mending_is_told_from_renewing(understand):
    cases = [
        ("", "Engine won't start", "mended", True),
        ("", "Engine oil leak", "mended", False),
        ("", "Weld crack in boom", "mended", False),
        ("", "Adjust belt", "mended", False),
        ("", "Change out LH engine", "renewed", False),
        ("", "Engine seized", None, True),
        ("", "Seal leaking", None, False),
        ("", "Repair seal", None, False),
        ("", "Bearing failed, replaced motor", "renewed", True),
        ("", "Zzyx qwrt", None, False),
        ("engine", "Replace hose", "mended", False),
        ("engine", "Replace engine oil temp sensor", "mended", False),
        ("engine", "Rebuild", "renewed", False),
    ]
    rows, _ = understand([{"work_type": "CM", "component": case[0], "description": case[1]} for case in cases])
    assert [(*case[:2], row["scope"], row["broke_down"]) for case, row in zip(cases, rows, strict=True)] == cases


def test_a_code_can_say_that_something_broke_down(understand):
    rows, _ = understand([{"work_type": code} for code in ("failure", "EM", "breakdown", "CM", "PM")])
    assert [row["broke_down"] for row in rows] == [True, True, True, False, False]


def test_only_plainly_routine_work_under_a_failure_code_is_no_failure(understand):
    cases = [
        ("CM", "Wash radiator", "ignore"),
        ("CM", "Check oil", "ignore"),
        ("CM", "Change gearbox oil", "ignore"),
        ("CM", "Camera upgrade", "ignore"),
        ("EM", "Clean sensor", "failure"),
        ("CM", "Clean blocked strainer", "failure"),
        ("CM", "Pump gurgling, cleaned", "failure"),
        ("CM", "Check alternator", "failure"),
        ("CM", "Corrective maintenance", "failure"),
        ("CM", "Replace oil cooling fan", "failure"),
        ("CM", "Replace grease refill hose", "failure"),
        ("CM", "Replace sender with upgrade", "failure"),
    ]
    rows, _ = understand([{"work_type": code, "description": text} for code, text, _ in cases])
    assert [(*case[:2], row["work_type"]) for case, row in zip(cases, rows, strict=True)] == cases


def test_an_overhaul_renews_the_asset_only_if_it_is_the_machine_named(understand):
    cases = [
        ("P-101", "CM", "Pump overhaul", "overhaul"),
        ("P-101", "CM", "Pump seized, overhauled", "failure"),
        ("EX-1", "CM", "Pump overhaul", "failure"),
        ("EX-1", "CM", "Full overhaul", "overhaul"),
        ("EX-1", "CAP", "Engine rebuild", "replacement"),
        ("EX-1", "CAP", "Replace seat", "ignore"),
    ]
    orders = [{"asset_id": asset, "work_type": code, "description": text} for asset, code, text, _ in cases]
    rows, _ = understand(orders, 'work_types.CAP = "ignore"')
    assert [(*case[:3], row["work_type"]) for case, row in zip(cases, rows, strict=True)] == cases


def test_a_work_key_is_taken_from_the_text(understand):
    rows, _ = understand([{"description": "Replace seal [w0123456789abcdef012]"}, {"description": "Replace seal"}])
    assert [(row["work_key"], row["component"]) for row in rows] == [("W0123456789ABCDEF012", "seal"), (None, "seal")]
