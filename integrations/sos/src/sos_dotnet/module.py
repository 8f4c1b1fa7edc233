"""What SoS Notebook asks of a language module, for any language that can call the bridge.

The bridge is C# that runs inside the kernel. A call names a verb and a file, which holds the request and then the
reply. So no value is ever part of the code that the kernel compiles.
"""

import re
import tempfile
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib import metadata, resources
from pathlib import Path
from typing import Any, ClassVar, Protocol

from sos.utils import env

from . import expansion, values
from .wire import CannotTravelError, Reader, Writer

USING = re.compile(r"^using [\w.]+;\n", re.MULTILINE)
# SoS makes a new module for every call, so this is kept on its kernel.
RENAMED = "_sos_dotnet_renamed"


class SosKernel(Protocol):
    KC: Any

    def warn(self, message: str) -> None: ...

    async def run_cell(self, code: str, silent: bool, store_history: bool, on_error: str | None = None) -> Any: ...

    def get_response(self, code: str, msg_types: tuple[str, ...]) -> list[Any]: ...


class NoReplyError(CannotTravelError):
    """The kernel did not get as far as the bridge."""


def bridge_source() -> str:
    """C# for one cell, in which the using directives must come first."""
    files = sorted(resources.files(__package__).joinpath("bridge").iterdir(), key=str)
    source = "\n".join(file.read_text(encoding="utf-8") for file in files)
    usings = "".join(sorted(set(USING.findall(source))))
    return f"{usings}#nullable enable\n{USING.sub('', source)}\nSosBridge.Register();\n"


class DotNetModule(ABC):
    __version__ = metadata.version("sos-dotnet")
    supported_kernels: ClassVar[dict[str, list[str]]]
    background_color: ClassVar[str]
    cd_command: ClassVar[str]
    options: ClassVar[dict[str, str]]
    keywords: ClassVar[frozenset[str]]

    def __init__(self, sos_kernel: SosKernel, kernel_name: str | None = None) -> None:
        self.sos_kernel = sos_kernel
        self.kernel_name = kernel_name
        self.language = next(iter(self.supported_kernels))

    @property
    @abstractmethod
    def init_statements(self) -> str: ...

    @abstractmethod
    def statement(self, call: str) -> str:
        """Makes the call, and shows nothing."""

    @abstractmethod
    def declaration(self, name: str, type_name: str, call: str) -> str: ...

    @abstractmethod
    def reference(self, name: str) -> str | None:
        """An expression for a variable; None if no variable can have that name."""

    async def get_vars(self, names: Iterable[str], as_var: str | None = None) -> None:
        self._catch_up()
        for name in names:
            try:
                await self._get(name, as_var or name)
            except (CannotTravelError, OSError, OverflowError, UnicodeError) as error:
                self.sos_kernel.warn(f"{name} was not passed to {self.language}: {error}.")

    def put_vars(self, items: Iterable[str], to_kernel: str | None = None, as_var: str | None = None) -> dict[str, Any]:
        names = list(items)
        if (repeated := self._renamed_in_this_cell()) and list(repeated) == names:
            return repeated

        received = {}
        for name in names:
            try:
                received[as_var or name] = values.unpack(self._ask_about("put", name))
            except Exception as error:  # SoS would swallow it, and the user would hear nothing.
                self.sos_kernel.warn(f"{name} was not passed from {self.language}: {error}.")
        if as_var:
            vars(self.sos_kernel)[RENAMED] = (self._cell(), received)
        return received

    def expand(self, text: str, sigil: str) -> str:
        """The text as it is, if any expression fails."""
        pieces = []
        for piece, is_expression in expansion.split(text, sigil):
            try:
                pieces.append(self._ask("text", f"({piece.strip()})") if is_expression else piece)
            except CannotTravelError as error:
                self.sos_kernel.warn(f"{piece!r} could not be expanded in {self.language}: {error}.")
                return text
        return "".join(pieces)

    def preview(self, item: str) -> tuple[str, str]:
        try:
            description, text = self._ask_about("preview", item)
        except NoReplyError:
            return "", f"Unknown variable {item}"
        except CannotTravelError as error:
            return "", f"{item} cannot be shown: {error}."
        return description, text

    def sessioninfo(self) -> list[tuple[str, str]]:
        own = ("sos-dotnet", self.__version__)
        try:
            return [own, *self._ask("session", "null").items()]
        except CannotTravelError as error:
            self.sos_kernel.warn(f"{self.language} did not describe its session: {error}.")
            return [own]

    def _catch_up(self) -> None:
        """SoS takes any reply for that of its cell, so a late one at start-up leaves it one behind for good.

        An empty cell that waits for its own reply uses up all earlier ones.
        """
        self.sos_kernel.KC.execute_interactive("", store_history=False, output_hook=lambda message: None)

    def _renamed_in_this_cell(self) -> dict[str, Any]:
        """After --as, SoS asks once more, by the new name. The kernel has no such variable, or an unrelated one."""
        cell, received = vars(self.sos_kernel).pop(RENAMED, (None, {}))
        return received if cell == self._cell() else {}

    def _cell(self) -> object:
        return self.kernel_name, getattr(self.sos_kernel, "execution_count", None)

    async def _get(self, name: str, wanted: str) -> None:
        if name not in env.sos_dict:
            raise CannotTravelError("there is no such variable")
        packed = values.pack(env.sos_dict[name])
        allowed = self._allowed_name(wanted)
        failure = f"{name} was not passed to {self.language}."
        with _exchange(packed) as path:
            await self.sos_kernel.run_cell(self.statement(self._call("load", path)), True, False, on_error=failure)
            type_name = _read_reply(path)
            code = self.declaration(allowed, type_name, self._call("take", path))
            await self.sos_kernel.run_cell(code, True, False, on_error=failure)
        if allowed != wanted:
            self.sos_kernel.warn(f"{self.language} does not allow the name {wanted}, so it is called {allowed} there.")

    def _allowed_name(self, name: str) -> str:
        plain = "".join(each if each.isalpha() or each in "0123456789" else "_" for each in name)
        if plain[:1].isdigit() or not plain.strip("_"):
            return "v" + plain
        return plain + "_" if plain in self.keywords else plain

    def _call(self, verb: str, path: Path, expression: str = "null") -> str:
        # In hexadecimal, a path needs no escaping in either language.
        return f'sosBridge.Invoke("{verb}", "{self.language}", "{str(path).encode().hex()}", {expression})'

    def _ask_about(self, verb: str, name: str) -> Any:
        expression = self.reference(name)
        if expression is None:
            raise NoReplyError(f"that is no name of a variable in {self.language}")
        return self._ask(verb, expression)

    def _ask(self, verb: str, expression: str) -> Any:
        self._catch_up()
        with _exchange(None) as path:
            code = self.statement(self._call(verb, path, expression))
            messages = self.sos_kernel.get_response(code, ("stream", "error"))
            complaint = "".join(content.get("text", "") for _, content in messages)
            return _read_reply(path, complaint)


@contextmanager
def _exchange(request: object) -> Iterator[Path]:
    """The path of a request, in a folder that only this user can read and that is removed afterwards."""
    with tempfile.TemporaryDirectory(prefix="sos-dotnet-") as folder:
        path = Path(folder, "request")
        with path.open("wb") as file:
            Writer(file).value(request)
        yield path


def _read_reply(request: Path, complaint: str = "") -> Any:
    error, reply = request.with_name("error"), request.with_name("reply")
    if error.exists():
        raise CannotTravelError(error.read_text(encoding="utf-8").rstrip("."))
    if not reply.exists():
        first_line = complaint.strip().split("\n")[0].strip().rstrip(".")
        raise NoReplyError(first_line or "the kernel gave no answer. If it could not reach NuGet, restart it")
    with reply.open("rb") as file:
        return Reader(file).value()
