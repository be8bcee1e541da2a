"""Writes an ONNX graph. The few messages needed are not worth the `onnx` package's size.

The field numbers are those of onnx.proto.
"""

from __future__ import annotations

import struct
from collections.abc import Sequence
from typing import Any

import numpy as np

_IR_VERSION = 8
_OPSETS = {"": 17, "com.microsoft": 1}
_DATA_TYPES = {"float32": 1, "int8": 3, "int64": 7}
_VARINT, _DELIMITED, _FIXED32 = 0, 2, 5  # Protocol Buffers' wire types


class OnnxGraph:
    """A computation on float tensors, from the one named `INPUT`."""

    INPUT = "input"

    def __init__(self) -> None:
        self._fields: list[bytes] = []

    def add(
        self,
        operator: str,
        *inputs: str | np.ndarray[Any, Any],
        **attributes: int | float | list[int],
    ) -> str:
        """Add a node, and return the name of its output. An array becomes a constant."""
        names = [item if isinstance(item, str) else self._constant(item) for item in inputs]
        domain, _, operator = operator.rpartition(".")
        output = f"node{len(self._fields)}"
        node = [*(_field(1, name) for name in names), _field(2, output), _field(4, operator)]
        node += [_field(5, _attribute(*item)) for item in attributes.items()]
        self._fields.append(_field(1, b"".join([*node, _field(7, domain)])))
        return output

    def serialized(self, outputs: Sequence[str]) -> bytes:
        """A ModelProto."""
        ends = [_field(11, _float_tensor(self.INPUT))]
        ends += [_field(12, _float_tensor(name)) for name in outputs]
        graph = b"".join([*self._fields, _field(2, "encoder"), *ends])
        opsets = [_field(8, _field(1, name) + _field(2, n)) for name, n in _OPSETS.items()]
        return b"".join([_field(1, _IR_VERSION), _field(7, graph), *opsets])

    def _constant(self, array: np.ndarray[Any, Any]) -> str:
        name = f"constant{len(self._fields)}"
        tensor = [*(_field(1, size) for size in array.shape), _field(8, name)]
        tensor += [_field(2, _DATA_TYPES[array.dtype.name]), _field(9, array.tobytes())]
        self._fields.append(_field(5, b"".join(tensor)))
        return name


def _attribute(name: str, value: int | float | list[int]) -> bytes:
    """An AttributeProto: its name, its value, and the number of its type."""
    if isinstance(value, list):
        return _field(1, name) + b"".join(_field(8, item) for item in value) + _field(20, 7)
    if isinstance(value, float):
        return _field(1, name) + _field(2, value) + _field(20, 1)
    return _field(1, name) + _field(3, value) + _field(20, 2)


def _float_tensor(name: str) -> bytes:
    """A ValueInfoProto, of any shape."""
    return _field(1, name) + _field(2, _field(1, _field(1, _DATA_TYPES["float32"])))


def _field(number: int, value: int | float | str | bytes) -> bytes:
    if isinstance(value, int):
        return _varint(number << 3 | _VARINT) + _varint(value)
    if isinstance(value, float):
        return _varint(number << 3 | _FIXED32) + struct.pack("<f", value)
    data = value.encode() if isinstance(value, str) else value
    return _varint(number << 3 | _DELIMITED) + _varint(len(data)) + data


def _varint(value: int) -> bytes:
    return bytes([value]) if value < 0x80 else bytes([value & 0x7F | 0x80]) + _varint(value >> 7)
