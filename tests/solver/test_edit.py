import json

import pytest

from shopplan.solver.model.edit import edited_shop
from shopplan.solver.model.errors import InputError
from shopplan.solver.model.limits import Limits
from tests.support.shops import day_calendar, job, shop_of

WAYS = {"alternatives": [{"machine": "SAW", "duration": 9}, {"machine": "BENCH", "duration": 7}]}
STOP = {"from": 0, "to": 60}
SHOP = {
    "start": "2027-03-15T08:00",
    "timezone": "Europe/Madrid",
    "calendars": [day_calendar()],
    "machines": [{"id": "SAW", "calendar": "day", "downtime": [STOP, STOP]}, {"id": "BENCH", "count": 2}],
    "jobs": [
        job("a", ("SAW", 5, {"status": "done", "lag": 600}), ("SAW", 6, {"pinned_start": 0}), due=1440, weight=2),
        {"id": "b", "operations": [WAYS], "after": ["a"]},
    ],
}


def edit(changes, document=SHOP):
    shop, warnings = edited_shop(json.loads(shop_of(document).instance.to_json()), changes, Limits())
    return json.loads(shop.instance.to_json()) | {"warnings": warnings}


def test_entries_are_merged_by_id_added_and_removed():
    steps = [
        {"id": 1, "remove": True},
        {"id": "2", "duration": 8, "pinned_start": None},
        {"machine": "SAW", "duration": 1},
    ]
    jobs = [{"id": "a", "due": None, "operations": steps}, {"id": "b", "remove": True}, job(7, ("BENCH", 3))]
    result = edit({"jobs": jobs, "machines": [{"id": "SAW", "downtime": [STOP]}], "name": "What if"})
    assert result["jobs"] == [
        job("a", ("SAW", 8, {"id": "2"}), ("SAW", 1, {"id": "3"}), weight=2),
        job("7", ("BENCH", 3, {"id": "1"})),
    ]
    assert result["machines"] == [{"id": "SAW", "calendar": "day", "downtime": [STOP]}, {"id": "BENCH", "count": 2}]
    assert (result["name"], result["calendars"], result["warnings"]) == ("What if", SHOP["calendars"], [])


def test_an_empty_edit_changes_nothing():
    assert edit({}) == SHOP | {"warnings": []}


def test_a_new_start_moves_no_other_moment():
    result = edit({"start": "2027-03-15T12:00"})
    done, running = result["jobs"][0]["operations"]
    assert result["jobs"][0]["due"] == "2027-03-16T08:00:00+01:00"
    assert result["machines"][0]["downtime"][0]["to"] == "2027-03-15T09:00:00+01:00"
    assert (done["finished_at"], running["pinned_start"]) == ("2027-03-15T08:00:00+01:00", 0)


def test_naming_the_machine_of_running_work_replaces_its_alternatives():
    result = edit({"jobs": [{"id": "b", "operations": [{"id": "1", "status": "running", "machine": "BENCH#2"}]}]})
    assert result["jobs"][1]["operations"] == [{"id": "1", "status": "running", "machine": "BENCH#2", "duration": 7}]


def test_a_machine_may_be_named_by_a_number():
    shop = {
        "jobs": [
            {
                "id": "a",
                "operations": [{"alternatives": [{"machine": "X", "duration": 6}, {"machine": 7, "duration": 20}]}],
            }
        ]
    }
    result = edit({"jobs": [{"id": "a", "operations": [{"id": 1, "machine": 7}]}]}, shop)
    assert result["jobs"][0]["operations"] == [{"id": "1", "machine": "7", "duration": 20}]
    with pytest.raises(InputError, match="Job 'c', operation '1': 'machine' must be"):
        edit({"jobs": [job("c", ("", 1))], "machines": [{"id": "X"}]}, shop)


def test_done_work_that_leaves_its_machine_set_up_for_something_else_is_warned_of():
    machine = {"id": "A", "initial_family": "red", "changeovers": [{"from": "*", "to": "*", "duration": 9}]}
    shop = {"machines": [machine], "jobs": [job(name, ("A", 5, {"family": "blue"})) for name in "ab"]}
    done = {"jobs": [{"id": "a", "operations": [{"id": 1, "status": "done"}]}]}
    assert "'initial_family' was not updated for 'A'" in edit(done, shop)["warnings"][0]
    assert edit(done | {"machines": [{"id": "A", "initial_family": "blue"}]}, shop)["warnings"] == []


def test_one_of_several_copies_can_break_down():
    assert edit({"machines": [{"id": "BENCH#2", "downtime": [STOP]}]})["machines"][1:] == [
        {"id": "BENCH#1", "group": "BENCH"},
        {"id": "BENCH#2", "group": "BENCH", "downtime": [STOP]},
    ]


def test_a_copy_in_a_group_can_too_unless_operations_name_its_entry():
    machines, change = [{"id": "B", "count": 2, "group": "G"}], {"machines": [{"id": "B#1", "downtime": [STOP]}]}
    result = edit(change, {"machines": machines, "jobs": [job("a", ("G", 1))]})
    assert result["machines"] == [{"id": "B#1", "group": "G", "downtime": [STOP]}, {"id": "B#2", "group": "G"}]
    with pytest.raises(InputError, match="is named by operations"):
        edit(change, {"machines": machines, "jobs": [job("a", ("B", 1))]})


def test_a_machine_that_was_only_implied_can_break_down_and_a_slip_is_warned_of():
    result = edit(
        {"machines": [{"id": "B", "downtime": [STOP]}, {"id": "b"}]}, {"jobs": [job("a", ("A", 1), ("B", 1))]}
    )
    assert result["machines"] == [{"id": "A"}, {"id": "B", "downtime": [STOP]}, {"id": "b"}]
    assert "machines that nothing uses: 'b'" in result["warnings"][0]
    assert edit({"calendars": [{"id": "Day"}]})["warnings"] == ["The edit adds calendars that nothing uses: 'Day'."]


@pytest.mark.parametrize(
    ("changes", "words", "pointer"),
    [
        ([], "must be an object", ""),
        ({"job": []}, "field 'job' (did you mean 'jobs'?)", "/job"),
        ({"jobs": [{"due": 5}]}, "'id' is missing", "/jobs/0/id"),
        ({"jobs": [{"id": "c", "remove": True}]}, "no job 'c' to remove", "/jobs/0"),
        (
            {"jobs": [{"id": "b", "operations": [{"id": "9", "remove": True}]}]},
            "'9' in job 'b'",
            "/jobs/0/operations/0",
        ),
        ({"jobs": [{"id": "b", "wieght": 2}]}, "Job 'b': unknown field 'wieght'", "/jobs/0/wieght"),
        ({"jobs": [{"id": "c", "due": 2}]}, "Job 'c': 'operations' is missing", "/jobs/0"),
        ({"jobs": [{"id": "a", "operations": [{"id": "2", "lag": -1}]}]}, "operation '2'", "/jobs/0/operations/0/lag"),
        ({"machines": [{"id": "BENCH", "calendar": "night"}]}, "no calendar 'night'", "/machines/0/calendar"),
        ({"machines": [{"id": "BENCH", "remove": True}]}, "Job 'b', operation '1': there is no machine", ""),
        ({"machines": [{"id": "BENCH", "count": 3}, {"id": "BENCH#1"}]}, "one by one", "/machines/1"),
        ({"start": "x"}, "must be an ISO 8601 date", "/start"),
        ({"start": "2027-02-30"}, "not a real date", "/start"),
    ],
)
def test_faults_point_into_the_edit(changes, words, pointer):
    with pytest.raises(InputError) as caught:
        edit(changes)
    assert words in caught.value.faults[0].detail
    assert caught.value.faults[0].pointer == pointer


def routed(**after):
    return {"jobs": [job("a", *(("M", 1, {"id": name, "after": steps}) for name, steps in after.items()))]}


def edited_links(document, *steps):
    operations = edit({"jobs": [{"id": "a", "operations": list(steps)}]}, document)["jobs"][0]["operations"]
    return {step["id"]: step.get("after") for step in operations}


@pytest.mark.parametrize(
    ("before", "removed", "after"),
    [
        ({"a": None, "b": None, "c": None}, "b", {"a": None, "c": None}),
        ({"a": None, "b": [], "c": None}, "b", {"a": None, "c": []}),
        ({"a": None, "b": ["a"], "c": None}, "b", {"a": None, "c": None}),
        ({"a": None, "b": [], "c": ["a", "b"], "d": None}, "c", {"a": None, "b": [], "d": ["a", "b"]}),
        ({"a": None, "b": None, "c": ["a"], "d": ["b", "c"]}, "bc", {"a": None, "d": ["a"]}),
        ({"a": None, "b": [], "c": None, "d": None}, "cb", {"a": None, "d": []}),
        ({"a": ["c"], "b": None, "c": ["d"], "d": []}, "ac", {"b": ["d"], "d": []}),
    ],
)
def test_steps_inherit_what_a_removed_one_followed(before, removed, after):
    assert edited_links(routed(**before), *({"id": name, "remove": True} for name in removed)) == after


def test_an_edits_own_links_win_over_inherited_ones_and_must_name_a_step():
    shop, gone = routed(a=None, b=[], c=None), {"id": "b", "remove": True}
    assert edited_links(shop, {"id": "c", "after": ["a"]}, gone) == {"a": None, "c": ["a"]}
    assert edited_links(shop, {"id": "c", "after": None}, gone) == {"a": None, "c": None}
    with pytest.raises(InputError, match="no operation 'b' in job 'a' to follow") as caught:
        edited_links(shop, gone, {"id": "c", "after": ["a", "b"]})
    assert caught.value.faults[0].pointer == "/jobs/0/operations/1/after/1"


def test_inheritance_is_bounded(monkeypatch):
    monkeypatch.setattr("shopplan.solver.model.relinking._MOST_INHERITED", 3)
    with pytest.raises(InputError, match="too many steps would inherit"):
        edited_links(routed(a=None, b=[], c=["a", "b"], d=["c"], e=["c"]), {"id": "c", "remove": True})


def test_the_fields_of_routings_are_set_and_cleared():
    plain = {"machines": [{"id": "M"}], "jobs": [job("a", ("M", 1, {"id": "1"}), ("M", 1, {"id": "2"}))]}
    fields = {"after": [], "transfer_lots": 4, "size": 2.5}

    def changes(batch_size, step):
        return {
            "machines": [{"id": "M", "batch_size": batch_size}],
            "jobs": [{"id": "a", "operations": [{"id": 2, **step}]}],
        }

    result = edit(changes(5, fields), plain)
    assert result["machines"] == [{"id": "M", "batch_size": 5}]
    assert result["jobs"][0]["operations"][1] == plain["jobs"][0]["operations"][1] | fields
    del result["warnings"]
    assert edit(changes(None, dict.fromkeys(fields)), result) == plain | {"warnings": []}


@pytest.mark.parametrize(
    ("after", "words"), [(1, "'after' must be a list"), ([["1"]], "must be text"), (["1"], "wait for each other")]
)
def test_a_bad_link_is_refused_though_a_later_entry_removes_steps_of_that_job(after, words):
    document = {"jobs": [job("A", ("M", 1), ("M", 2), ("M", 3))]}
    changes = [[{"id": "1", "after": ["2"] if after == ["1"] else after}], [{"id": n, "remove": True} for n in "12"]]
    with pytest.raises(InputError, match=words):
        edited_shop(document, {"jobs": [{"id": "A", "operations": steps} for steps in changes]}, Limits())
