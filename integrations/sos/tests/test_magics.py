"""Names, warnings, and the magics other than %get and %put."""

import re

import numpy as np
import pandas as pd
import pytest
from host import Host
from sos.utils import env
from test_native_values import pick

LOOP = []
LOOP.append(LOOP)


def warned(host, *parts):
    warning = host.warnings.pop()
    assert all(part in warning for part in parts), warning


def test_another_name_can_be_asked_for(host):
    env.sos_dict.set("first", 5)
    host.get("first", as_var="second")
    assert host.put("second", as_var="third") == {"third": 5}


@pytest.mark.parametrize(("name", "allowed"), [("static", "static_"), ("a.b", "a_b"), ("2x", "v2x"), ("_", "v_")])
def test_a_forbidden_name_is_changed(host, name, allowed):
    host.send(name, name)
    warned(host, name, allowed)
    assert host.put(allowed) == {allowed: name}


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (object(), "object"),
        (LOOP, "holds itself"),
        ({(1, 2): 3}, "keys"),
        (np.array([1j]), "complex"),
        (np.ma.array([1], mask=[True]), "mask"),
        (pd.DataFrame({"c": [1, "a"]}), "'c'"),
        (pd.DataFrame({"c": pd.to_datetime(["2020-01-01 00:00:00.000000001"])}), "finer"),
    ],
)
def test_what_cannot_go_gets_a_warning_and_the_rest_goes(host, value, cause):
    env.sos_dict.update({"bad": value, "good": cause})
    host.get("bad", "absent", "good")
    warned(host, "absent", "no such variable")
    warned(host, "bad", cause)
    assert host.put("good") == {"good": cause}


def test_what_cannot_come_back_gets_a_warning(host):
    fsharp = (
        "let endless = Seq.initInfinite id\nlet loop = ResizeArray<obj>()\nloop.Add loop\nlet odd = System.Random()"
    )
    csharp = """IEnumerable<int> Ones() { while (true) yield return 1; }
        var endless = Ones(); var loop = new List<object>(); loop.Add(loop); var odd = new Random();"""
    host.run(pick(host, fsharp, csharp))
    causes = {
        "endless": "never end",
        "loop": "holds itself",
        "odd": "Random",
        "absent": "absent",
        "1);\nx``": "no name",
    }
    for name, cause in causes.items():
        assert host.put(name) == {}
        warned(host, name, cause)
    assert all(host.module().preview(name)[1] for name in causes)


def test_cd(host, tmp_path):
    folder = tmp_path / 'a "b" \\ {c} é'
    folder.mkdir()
    before = host.module().expand("{System.Environment.CurrentDirectory}", "{ }")
    host.cd(folder)
    assert host.module().expand("{System.Environment.CurrentDirectory}", "{ }") == str(folder)
    host.cd(before)


def test_expand(host):
    host.send(0.5, "half")
    assert host.module().expand('{{a}} {half * 3.0}, { "}" + "x" }.', "{ }") == "{a} 1.5, }x."
    assert host.module().expand("{half} ${half} $5 ${", "${ }") == "{half} 0.5 $5 ${"
    assert host.module().expand("{half} {absent}", "{ }") == "{half} {absent}"
    warned(host, "absent")


def test_preview(host):
    host.send(pd.DataFrame({"gene": range(100)}), "t")
    assert host.module().preview("t") == ("DataFrame of 100 × 1", "gene: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, …]")
    host.send("text", "t")
    assert host.module().preview("t") == ("String", "text")
    assert host.module().preview("absent")[1].startswith("Unknown variable")


def test_sessioninfo(host):
    facts = dict(host.module().sessioninfo())
    assert facts["Runtime"].startswith(".NET")
    assert facts["Microsoft.Data.Analysis"].startswith("0.24")


def test_the_patterns_find_names(host):
    options = host.module_class.options
    assert re.match(options["assignment_pattern"], pick(host, "let total = 1", "var total = 1;"))[1] == "total"
    assert re.match(options["variable_pattern"], "total")
    assert not re.match(options["variable_pattern"], "total + 1")


def test_the_first_get_survives_a_late_reply_at_start_up():
    fresh = Host("CSharp")
    try:
        fresh.send(41)
        assert (fresh.put("x"), fresh.warnings) == ({"x": 41}, [])
    finally:
        fresh.close()


def test_as_takes_the_named_variable_even_if_the_new_name_is_in_use(host):
    host.send(1, "first")
    host.send(2, "second")
    assert host.put("first", as_var="unused") == {"unused": 1}
    assert host.put("first", as_var="second") == {"second": 1}
    assert host.put("second") == {"second": 2}
