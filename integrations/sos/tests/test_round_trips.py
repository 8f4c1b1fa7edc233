"""Each type goes to .NET and comes back exactly."""

import math

import numpy as np
import pandas as pd
import pytest

NASTY = 'a"b\\c\n#!csharp\n{x} $"{y}" \0 \t\r é 中 😀 \ud800'
PLAIN = [
    None,
    True,
    -7,
    2**40,
    -(10**5000),
    0.1 + 0.2,
    -0.0,
    math.nan,
    -math.inf,
    "",
    NASTY,
    [],
    [1, 2**40],
    [1, 1.0, True, "1", None, [math.inf, 5e-324], 2**64],
    [[1], [2, 3]],
    {},
    {"z": 1, NASTY: {"k": [1.5]}, "a": None},
    {2: "b", 1: "a"},
]
ARRAYS = [
    *(np.arange(-3, 3).astype(code) for code in ("?", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4")),
    np.array([math.nan, math.inf, -0.0, 5e-324]),
    np.arange(6.0).reshape(2, 3).T,
    np.arange(24).reshape(2, 3, 4)[:, ::2],
    np.zeros((0, 3)),
    np.array([["a", "bc", ""], ["é", "e", "f"]], dtype="U5"),
    np.array([NASTY, None], dtype=object),
]
DAYS = pd.date_range("2020-02-28", periods=3)
TYPED = pd.DataFrame(
    {
        "float": [1.5, math.nan, math.inf],
        "single": np.array([0.1, math.nan, 2], "f4"),
        "whole": [1, -2, 2**62 + 1],
        "small": np.array([1, 2, 255], "u1"),
        "nullable": pd.array([2**62 + 1, None, 3], "Int64"),
        "full": pd.array([1, 2, 3], "Int16"),
        "ratio": pd.array([0.5, None, 1], "Float64"),
        "flag": [True, False, True],
        "maybe": pd.array([True, None, False], "boolean"),
        "text": ["a", None, ""],
        "string": pd.array(["é", None, "NA"], pd.StringDtype("python")),
        "objects": pd.Series([NASTY, None, "b"], dtype=object),
        "mixed": pd.Series([True, math.nan, False], dtype=object),
        "level": pd.Categorical(["low", None, "high"], ["low", "mid", "high"], ordered=True),
        "batch": pd.Categorical([3, 1, None]),
        "day": pd.to_datetime(["1066-10-14", None, "2020-01-01"]).as_unit("s") if pd.__version__ >= "3" else DAYS,
        "tick": pd.to_datetime(["2020-01-01 00:00:00.0000001"] * 3),
        "local": DAYS.tz_localize("Europe/Oslo"),
    }
)
FRAMES = {
    "types": TYPED,
    "ids": TYPED.set_axis(pd.Index(["s1", "s2", "s2"], name="sample")),
    "no rows": TYPED.iloc[:0],
    "no columns": TYPED.iloc[:, :0],
    "nothing": pd.DataFrame(),
    "numbered": pd.DataFrame(np.eye(3), index=[5, 3, 9]),
    "equal labels": pd.DataFrame([[1, 2, 3, 4]], index=["r"], columns=["index", "a", "a", "a_2"]),
    "levels": TYPED.set_index(["level", "whole"]).rename_axis(columns="gene"),
    "headings": pd.DataFrame([[1, 2]], columns=pd.MultiIndex.from_tuples([("a", 1), ("a", 2)], names=["x", None])),
    "days": pd.DataFrame({"a": [1, 2, 3]}, index=DAYS),
}
SERIES = [pd.Series([1.5, math.nan]), TYPED["level"].set_axis(list("abc")), pd.Series([1], index=["a"], name=7)]


def round_trip(host, value):
    host.send(value)
    assert host.warnings == []
    return host.put("x")["x"]


def spelled(value):
    """Unlike equality, this tells 1 from 1.0 and 0.0 from -0.0, and matches NaN."""
    return hex(value) if type(value) is int else repr(value)


@pytest.mark.parametrize("value", PLAIN, ids=range(len(PLAIN)))
def test_plain_values(host, value):
    assert spelled(round_trip(host, value)) == spelled(value)


def test_arrays(host):
    for sent, received in zip(ARRAYS, round_trip(host, ARRAYS), strict=True):
        assert (received.dtype, received.shape) == (sent.dtype, sent.shape)
        assert repr(received.tolist()) == repr(sent.tolist())
        assert received.flags.writeable


@pytest.mark.parametrize("name", FRAMES)
def test_frames(host, name):
    pd.testing.assert_frame_equal(round_trip(host, FRAMES[name]), FRAMES[name], check_exact=True)


def test_series(host):
    for sent, received in zip(SERIES, round_trip(host, SERIES), strict=True):
        pd.testing.assert_series_equal(received, sent, check_exact=True)


def test_no_value_is_pasted_into_code(host):
    round_trip(host, {"secret": ["secret", pd.DataFrame({"secret": ["secret"]})]})
    assert not any("secret" in cell for cell in host.cells)
