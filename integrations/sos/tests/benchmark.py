"""Times a 400 × 10,000 table on its way to each kernel and back: python tests/benchmark.py"""

import time

import numpy as np
import pandas as pd
from host import Host

table = pd.DataFrame(
    np.random.default_rng(1).normal(size=(400, 10_000)),
    index=[f"s{i}" for i in range(400)],
    columns=[f"g{j}" for j in range(10_000)],
)
for language in ("FSharp", "CSharp"):
    host = Host(language)
    start = time.perf_counter()
    host.send(table)
    sent = time.perf_counter()
    back = host.put("x")["x"]
    print(f"{language}: %get {sent - start:.1f} s, %put {time.perf_counter() - sent:.1f} s")
    host.close()
    assert back.equals(table)
