"""Checks the size, README and notices of the packages in a folder."""

import json
import re
import sys
from pathlib import Path
from zipfile import ZipFile

LARGEST = 50_000_000


def problems_of(package: ZipFile) -> list[str]:
    problems = []
    names = package.namelist()
    if re.search(r"\]\((?!https://)", package.read("PACKAGE.md").decode()):
        problems.append("its README has a relative link, which NuGet will not show")

    notices = package.read("THIRD-PARTY-NOTICES.md").decode()
    credited = set(re.findall(r"\w[\w.]+\w", notices))
    for listing in (name for name in names if name.endswith(".deps.json")):
        for library, about in json.loads(package.read(listing))["libraries"].items():
            parts = library.split("/")[0].split(".")
            families = {".".join(parts[: count + 1]) for count in range(len(parts))} - {"Microsoft", "System"}
            if about["type"] == "package" and not families & credited:
                problems.append(f"THIRD-PARTY-NOTICES.md lacks {library}")

        texts = "".join(package.read(name).decode(errors="replace") for name in names if "/licenses/" in name)
        problems += [
            f"it lacks the terms of {part}" for part in ("FreeType", "libpng", "Apache License") if part not in texts
        ]
    return problems


def main() -> int:
    failed = False
    for path in sorted(Path(sys.argv[1]).glob("*.nupkg")):
        with ZipFile(path) as package:
            problems = problems_of(package) + (["it is too large"] if path.stat().st_size > LARGEST else [])
        print(f"{path.name}, {path.stat().st_size:,} bytes: {'; '.join(problems) or 'in order'}")
        failed |= bool(problems)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
