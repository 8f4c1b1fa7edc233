"""Values are the kernel's own types there, and the kernel's own come back as Python's."""

import numpy as np
import pandas as pd
from sos.utils import env


def pick(host, fsharp, csharp):
    return fsharp if host.language == "FSharp" else csharp


def test_they_can_be_computed_with(host):
    frame = pd.DataFrame({"a": [1.5, None]}, index=["r", "s"])
    sent = {"n": 2, "xs": [1, 2], "d": {"k": 0.5}, "m": np.arange(6.0).reshape(2, 3), "t": frame}
    env.sos_dict.update(sent)
    host.get(*sent)
    fsharp = 'let y = n + List.sum xs, d["k"] + m[1, 0], string t["index"].[1L], t["a"].NullCount'
    csharp = 'var y = (n + xs.Sum(), d["k"] + m[1, 0], (string)t["index"][1], t["a"].NullCount);'
    host.run(pick(host, fsharp, csharp))
    assert host.put("y") == {"y": [5, 3.5, "s", 1]}


def test_the_kernels_own_collections(host):
    fsharp = 'let y = [ box (Map [ "a", Some 1; "b", None ]); box (set [ 2; 1 ]); box [| [| 1.5f |] |] ]'
    csharp = """var y = new object[] { new SortedList<string, int?> { ["a"] = 1, ["b"] = null },
        new SortedSet<int> { 2, 1 }, new[] { new[] { 1.5f } } };"""
    host.run(pick(host, fsharp, csharp))
    assert repr(host.put("y")["y"]) == "[{'a': 1, 'b': None}, [1, 2], [array([1.5], dtype=float32)]]"


def test_changes_in_the_kernel_come_back_and_leave_the_original(host):
    frame = pd.DataFrame({"n": [1, 2], "level": pd.Categorical(["a", "b"]), "old": [True, False]}, index=["r", "s"])
    original = frame.copy()
    host.send(frame, "t")
    host.send(np.array(["a"]), "texts")
    changes = 't["n"].[0L] <- null\nt["level"].[0L] <- "new"\nt["old"].SetName("renamed")\ntexts.[0] <- "longer"\n'
    host.run(pick(host, changes, changes.replace(".[", "[").replace("<-", "=").replace("\n", ";")))

    expected = pd.DataFrame({"n": pd.array([None, 2], "Int64"), "level": ["new", "b"], "renamed": [True, False]})
    pd.testing.assert_frame_equal(host.put("t")["t"], expected.set_axis(["r", "s"]))
    pd.testing.assert_frame_equal(frame, original)
    assert host.put("texts")["texts"].tolist() == ["longer"]
