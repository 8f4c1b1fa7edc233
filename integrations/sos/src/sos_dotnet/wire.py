"""The file format in which values travel. bridge/WireReader.cs and WireWriter.cs are its other end.

Numbers are little-endian. A blob is an int32 length and its bytes, and a text is a blob of UTF-16, which keeps even a
lone surrogate. A value starts with a letter:

    N  None        B  a byte        I  a blob, in two's complement        F  a float64        S  a text
    L  a count, and values          D  a count, and keys and values in turn
    A  a note, a code, a count of dimensions, each dimension, and cells
    C  a note, a name, a code, a count, a byte for each that says if it is missing, and cells
    T  a note, a byte that says if the first column holds ids, a count, and columns

A code names the cells' type as NumPy does. Cells of "S" are values, and those of "M8" are .NET ticks.
A note is a blob that holds a value. .NET hands it back unread, so that what only Python knows survives a round trip.
"""

import math
import struct
from dataclasses import dataclass
from io import BytesIO
from typing import Any, BinaryIO

import numpy as np
from numpy.typing import NDArray

TEXT = "S"
TICKS = "M8"
NUMBER_CODES = frozenset({"b1", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "f2", "f4", "f8"})


class CannotTravelError(Exception):
    """A value that has no form in the other language. The message says why, and what to do."""


@dataclass(frozen=True)
class Array:
    """Cells of one type, in any shape."""

    code: str
    cells: NDArray[Any]
    note: Any = None


@dataclass(frozen=True)
class Column:
    """Cells of one type, any of which may be missing."""

    name: str
    code: str
    cells: NDArray[Any]
    missing: NDArray[np.bool_]
    note: Any = None


@dataclass(frozen=True)
class Table:
    """Columns of one length, with distinct names."""

    columns: list[Column]
    note: Any = None
    starts_with_ids: bool = False


def stored_type(code: str) -> np.dtype[Any]:
    return np.dtype("<i8" if code == TICKS else "<" + code)


class Writer:
    def __init__(self, file: BinaryIO) -> None:
        self.file = file

    def value(self, value: object) -> None:
        match value:
            case None:
                self.file.write(b"N")
            case bool():
                self.file.write(b"B" + bytes([value]))
            case int():
                self.file.write(b"I")
                self._blob(value.to_bytes(value.bit_length() // 8 + 1, "little", signed=True))
            case float():
                self.file.write(b"F" + struct.pack("<d", value))
            case str():
                self.file.write(b"S")
                self._text(value)
            case list():
                self._start(b"L", len(value))
                for item in value:
                    self.value(item)
            case dict():
                self._start(b"D", len(value))
                for key, item in value.items():
                    self.value(key)
                    self.value(item)
            case Array():
                self._array(value)
            case Column():
                self._column(value)
            case Table():
                self._table(value)
            case _:
                raise CannotTravelError(f"a {type(value).__name__} has no form in .NET")

    def _array(self, array: Array) -> None:
        self.file.write(b"A")
        self._note(array.note)
        self._text(array.code)
        for count in (array.cells.ndim, *array.cells.shape):
            self._count(count)
        self._cells(array.code, array.cells)

    def _column(self, column: Column) -> None:
        self.file.write(b"C")
        self._note(column.note)
        self._text(column.name)
        self._text(column.code)
        self._count(len(column.cells))
        self._cells("b1", column.missing)
        self._cells(column.code, column.cells)

    def _table(self, table: Table) -> None:
        self.file.write(b"T")
        self._note(table.note)
        self._start(bytes([table.starts_with_ids]), len(table.columns))
        for column in table.columns:
            self._column(column)

    def _cells(self, code: str, cells: NDArray[Any]) -> None:
        if code != TEXT:
            self.file.write(cells.astype(stored_type(code), copy=False).tobytes())
            return
        for cell in cells.flat:
            self.value(cell)

    def _note(self, note: object) -> None:
        encoded = BytesIO()
        if note is not None:
            Writer(encoded).value(note)
        self._blob(encoded.getvalue())

    def _start(self, letter: bytes, count: int) -> None:
        self.file.write(letter)
        self._count(count)

    def _text(self, text: str) -> None:
        self._blob(text.encode("utf-16-le", "surrogatepass"))

    def _blob(self, content: bytes) -> None:
        self._count(len(content))
        self.file.write(content)

    def _count(self, count: int) -> None:
        self.file.write(struct.pack("<i", count))


class Reader:
    def __init__(self, file: BinaryIO) -> None:
        self.file = file

    def value(self) -> Any:
        match self.file.read(1):
            case b"N":
                return None
            case b"B":
                return self._flag()
            case b"I":
                return int.from_bytes(self._blob(), "little", signed=True)
            case b"F":
                return struct.unpack("<d", self.file.read(8))[0]
            case b"S":
                return self._text()
            case b"L":
                return [self.value() for _ in range(self._count())]
            case b"D":
                return {self.value(): self.value() for _ in range(self._count())}
            case b"A":
                return self._array()
            case b"C":
                return self._column()
            case b"T":
                return self._table()
            case _:
                raise CannotTravelError("its file is cut off. Check that the temporary folder has room")

    def _array(self) -> Array:
        note = self._note()
        code = self._text()
        shape = [self._count() for _ in range(self._count())]
        return Array(code, self._cells(code, math.prod(shape)).reshape(shape), note)

    def _column(self) -> Column:
        note = self._note()
        name = self._text()
        code = self._text()
        count = self._count()
        missing = self._cells("b1", count)
        return Column(name, code, self._cells(code, count), missing, note)

    def _table(self) -> Table:
        note = self._note()
        starts_with_ids = self._flag()
        return Table([self.value() for _ in range(self._count())], note, starts_with_ids)

    def _cells(self, code: str, count: int) -> NDArray[Any]:
        if code == TEXT:
            return np.array([self.value() for _ in range(count)], dtype=object)
        dtype = stored_type(code)
        return np.frombuffer(bytearray(self.file.read(count * dtype.itemsize)), dtype)

    def _note(self) -> Any:
        encoded = self._blob()
        return Reader(BytesIO(encoded)).value() if encoded else None

    def _flag(self) -> bool:
        return self.file.read(1) != b"\0"

    def _text(self) -> str:
        return self._blob().decode("utf-16-le", "surrogatepass")

    def _blob(self) -> bytes:
        return self.file.read(self._count())

    def _count(self) -> int:
        return int.from_bytes(self.file.read(4), "little")
