"""Puts a self-contained tool into the wheel, if CORRADJUST_PLATFORM names a platform. That needs the .NET SDK."""

import os
import subprocess
from pathlib import Path

from setuptools import setup
from setuptools.command.bdist_wheel import bdist_wheel

# The oldest system of each kind that .NET 10 runs on.
WHEEL_PLATFORMS = {
    "linux-x64": "manylinux_2_27_x86_64",
    "linux-arm64": "manylinux_2_27_aarch64",
    "osx-x64": "macosx_14_0_x86_64",
    "osx-arm64": "macosx_14_0_arm64",
    "win-x64": "win_amd64",
    "win-arm64": "win_arm64",
}
PLATFORM = os.environ.get("CORRADJUST_PLATFORM", "")
# A source archive holds only this package, so there the tool's source must be named.
REPOSITORY = Path(os.environ.get("CORRADJUST_REPOSITORY") or Path(__file__).resolve().parent.parent.parent)
LICENCES_WITH_TOOL = "MIT AND OFL-1.1 AND CC-BY-4.0 AND Apache-2.0 AND BSD-3-Clause AND FTL AND IJG AND Zlib"


class WheelWithTool(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        return "py3", "none", WHEEL_PLATFORMS[PLATFORM]

    def run(self) -> None:
        folder = Path(self.bdist_dir, "corradjust_net", "bin").resolve()
        publish = ["dotnet", "publish", str(REPOSITORY / "src" / "CorrAdjust.Cli"), "--output", str(folder)]
        subprocess.run([*publish, "--runtime", PLATFORM, "--self-contained"], check=True)
        notices = REPOSITORY / "THIRD-PARTY-NOTICES.md"
        (folder / notices.name).write_bytes(notices.read_bytes())
        super().run()


if PLATFORM and PLATFORM not in WHEEL_PLATFORMS:
    raise SystemExit(f"CORRADJUST_PLATFORM must be one of {', '.join(WHEEL_PLATFORMS)}.")

if PLATFORM and not (REPOSITORY / "src" / "CorrAdjust.Cli").is_dir():
    raise SystemExit("A platform wheel is built from the tool's source. Set CORRADJUST_REPOSITORY to a clone.")

setup(
    cmdclass={"bdist_wheel": WheelWithTool} if PLATFORM else {},
    entry_points={"console_scripts": ["corradjust = corradjust_net.tool:main"] if PLATFORM else []},
    license_expression=LICENCES_WITH_TOOL if PLATFORM else "MIT",
)
