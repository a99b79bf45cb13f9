"""Work on 64 genes at once. Tests give their results as the bits of one number.

Few genes ever pass a test, so a loop over the set bits skips nearly all of a row without a branch.
Numba has no way to say this, so these functions are written with LLVM's vector type, which compiles
to whatever instructions the processor has. Each docstring says the same in plain Python.
Nothing checks that all 64 places exist: callers make their arrays ``padded``.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from llvmlite import ir
from numba import extending, types
from numba.core.cgutils import alloca_once_value, for_range

intrinsic: Any = extending.intrinsic  # callers leave out the first argument, which mypy cannot see

LANES = 64
CACHE_LINE = 64  # bytes
_TESTED_AT_ONCE = 16  # lanes: one register of AVX-512, and few enough to stay in those of AVX2
_INT8, _INT32, _BITS = ir.IntType(8), ir.IntType(32), ir.IntType(LANES)
_FLOATS = ir.VectorType(ir.FloatType(), LANES)
_FAR = 2.0**100  # beyond any value in a row
_FUSED = ("contract",)  # lets a product and a sum be one instruction


def padded(length: int) -> int:
    return -(-length // LANES) * LANES


class _Call(NamedTuple):
    """What Numba hands over when it wants the code of one call, and the lanes to work on."""

    context: Any
    builder: Any
    signature: Any
    arguments: Any
    lanes: range = range(LANES)

    def row(self, place: int) -> Any:
        array_type = self.signature.args[place]
        if (array_type.ndim, array_type.layout) != (1, "C"):
            raise TypeError(f"Lanes need a contiguous row, not {array_type}.")
        return self.context.make_array(array_type)(
            self.context, self.builder, self.arguments[place]
        )

    def address(self, place: int, start: Any, kind: Any = None) -> Any:
        """Of argument ``place`` from ``start`` on, as ``kind``, or as lanes of its own type."""
        b, own = self.builder, self.context.get_data_type(self.signature.args[place].dtype)
        first = b.gep(self.row(place).data, [b.add(start, start.type(self.lanes.start))])
        return b.bitcast(first, (kind or ir.VectorType(own, len(self.lanes))).as_pointer())

    def load(self, place: int, start: Any, kind: Any = None) -> Any:
        return self.builder.load(self.address(place, start, kind), align=1)

    def pick(self, vector: Any, lanes: Any) -> Any:
        chosen = ir.VectorType(_INT32, len(lanes))(list(lanes))
        return self.builder.shuffle_vector(vector, vector, chosen)

    def reduce(self, operation: str, vector: Any, flags: tuple[str, ...] = ()) -> Any:
        element, count = vector.type.element, vector.type.count
        name = f"llvm.vector.reduce.{operation}.v{count}{element.intrinsic_name}"
        kind = ir.FunctionType(element, [vector.type])
        return self.builder.call(
            self.builder.module.declare_intrinsic(name, fnty=kind), [vector], fastmath=flags
        )

    def floats(self, place: int, start: Any) -> Any:
        b, lanes = self.builder, self.load(place, start)
        kind = ir.VectorType(ir.FloatType(), len(self.lanes))
        return lanes if lanes.type == kind else b.sitofp(lanes, kind)

    def in_all_lanes(self, place: int) -> Any:
        value = self.arguments[place]
        first = self.builder.insert_element(ir.VectorType(value.type, 1)(None), value, _INT32(0))
        return self.pick(first, [0] * len(self.lanes))


def _as_bits(test: Callable[[_Call], Any]) -> Callable[..., Any]:
    """The code that packs the answers of ``test``, for all lanes, into one number."""

    def emit(*given: Any) -> Any:
        call = _Call(*given)
        b, bits = call.builder, _BITS(0)
        for first in range(0, LANES, _TESTED_AT_ONCE):
            answers = test(call._replace(lanes=range(first, first + _TESTED_AT_ONCE)))
            packed = b.zext(b.bitcast(answers, ir.IntType(_TESTED_AT_ONCE)), _BITS)
            bits = b.or_(bits, b.shl(packed, _BITS(first)))
        # An empty instruction hides the packing. Else, where two branches each end in a test, LLVM
        # carries the answers out of them unpacked: one by one, unless it has AVX-512.
        return b.asm(ir.FunctionType(_BITS, [_BITS]), "", "=r,0", [bits], side_effect=False)

    return emit


def _reaches(b: Any, residual: Any, c: Any, min_gain: Any, limit: Any) -> Any:
    rest = b.fsub(limit, b.fmul(b.fmul(min_gain, c), c, flags=_FUSED), flags=_FUSED)
    return b.fcmp_ordered(">=", b.fmul(residual, residual), rest)


@intrinsic
def passing(_: Any, c: Any, r: Any, start: Any, r_i: Any, min_gain: Any, limit: Any) -> Any:
    """Bit k is ``(r[j] - c[j] * r_i) ** 2 + min_gain * c[j] ** 2 >= limit``, for j = start + k.

    This tests the gain of 64 partners; ``float_test_limit`` gives the limit. ``r`` holds float32,
    and ``c`` those or whole numbers, whose unit is then part of ``r_i`` and ``min_gain``. A NaN
    does not pass.
    """

    def test(call: _Call) -> Any:
        b, (c, r) = call.builder, (call.floats(place, call.arguments[2]) for place in (0, 1))
        r_i, min_gain, limit = map(call.in_all_lanes, (3, 4, 5))
        residual = b.fsub(r, b.fmul(c, r_i, flags=_FUSED), flags=_FUSED)
        return _reaches(b, residual, c, min_gain, limit)

    return types.uint64(c, r, types.intp, *[types.float32] * 3), _as_bits(test)


@intrinsic
def passing_at_corners(
    _: Any,
    low_c: Any,
    high_c: Any,
    low_r: Any,
    high_r: Any,
    start: Any,
    r_i: Any,
    min_gain: Any,
    limit: Any,
) -> Any:
    """Bit k is that of ``passing`` for either c with either r. The two r are in order, or both NaN.

    For each c, only the r that is farther from ``c * r_i`` is tested.
    """

    def test(call: _Call) -> Any:
        b, verdicts = call.builder, []
        *ends, low, high = (call.floats(place, call.arguments[4]) for place in range(4))
        r_i, min_gain, limit = map(call.in_all_lanes, (5, 6, 7))
        for c in ends:
            centre = b.fmul(c, r_i, flags=_FUSED)
            above, below = b.fsub(high, centre, flags=_FUSED), b.fsub(centre, low, flags=_FUSED)
            farther = b.select(b.fcmp_ordered(">", above, below), above, below)
            verdicts.append(_reaches(b, farther, c, min_gain, limit))
        return b.or_(*verdicts)

    rows = low_c, high_c, low_r, high_r
    return types.uint64(*rows, types.intp, *[types.float32] * 3), _as_bits(test)


@intrinsic
def extent(_: Any, row: Any, start: Any) -> Any:
    """The least and the greatest of ``row[start : start + 64]``, in int8 or float32.

    NaN is passed over, unless all are.
    """

    def emit(*given: Any) -> Any:
        call = _Call(*given)
        b, lanes = call.builder, call.load(0, call.arguments[1])
        if lanes.type == _FLOATS:  # a reduction that minds NaN is several times slower
            absent, ends = b.fcmp_unordered("uno", lanes, lanes), []
            for end, filling in (("fmin", _FAR), ("fmax", -_FAR)):
                ends.append(
                    call.reduce(end, b.select(absent, _FLOATS([filling] * LANES), lanes), ("nnan",))
                )
            ends = [
                b.select(b.fcmp_ordered(">", *ends), ir.FloatType()(math.nan), end) for end in ends
            ]
        else:
            ends = [call.reduce(end, lanes) for end in ("smin", "smax")]
        return call.context.make_tuple(b, call.signature.return_type, ends)

    return types.UniTuple(row.dtype, 2)(row, types.intp), emit


@intrinsic
def outside(_: Any, r: Any, start: Any, low: Any, high: Any) -> Any:
    """Bit k is ``r[j] <= low or r[j] >= high``, for j = start + k. All are float32."""

    def test(call: _Call) -> Any:
        b, r = call.builder, call.load(0, call.arguments[1])
        low, high = map(call.in_all_lanes, (2, 3))
        return b.or_(b.fcmp_ordered("<=", r, low), b.fcmp_ordered(">=", r, high))

    return types.uint64(r, types.intp, types.float32, types.float32), _as_bits(test)


@intrinsic
def short_dot(_: Any, u: Any, v: Any) -> Any:
    """``dot(u, v)`` in int32, of two rows of int16 whose length is a multiple of 32.

    Neighbouring products are added first, as processors do both in one instruction.
    """

    def emit(*given: Any) -> Any:
        call = _Call(*given)
        b, length, width = call.builder, call.row(0).nitems, CACHE_LINE // 2
        shorts, wide = ir.VectorType(ir.IntType(16), width), ir.VectorType(_INT32, width)
        sums = alloca_once_value(b, ir.VectorType(_INT32, width // 2)(None))
        with for_range(b, b.udiv(length, length.type(width))) as loop:
            start = b.mul(loop.index, length.type(width))
            products = b.mul(*(b.sext(call.load(row, start, shorts), wide) for row in (0, 1)))
            even, odd = (call.pick(products, range(first, width, 2)) for first in (0, 1))
            b.store(b.add(b.load(sums), b.add(even, odd)), sums)
        return call.reduce("add", b.load(sums))

    return types.int32(u, v), emit


@intrinsic
def pop_lowest(_: Any, bits: Any) -> Any:
    """The place of the lowest set bit, and ``bits`` without it."""

    def emit(context: Any, b: Any, signature: Any, arguments: Any) -> Any:
        place = b.cttz(arguments[0], ir.IntType(1)(0))
        others = b.and_(arguments[0], b.sub(arguments[0], _BITS(1)))
        return context.make_tuple(b, signature.return_type, (place, others))

    return types.Tuple((types.int64, types.uint64))(types.uint64), emit


@intrinsic
def prefetch(_: Any, row: Any, place: Any) -> Any:
    """Start to bring ``row[place]`` into the cache. A place past the end does no harm."""

    def emit(*given: Any) -> Any:
        call = _Call(*given)
        address = call.address(0, call.arguments[1], _INT8)
        kind = ir.FunctionType(ir.VoidType(), [address.type, _INT32, _INT32, _INT32])
        function = call.builder.module.declare_intrinsic("llvm.prefetch.p0", fnty=kind)
        # The nearest cache can wait for so few lines at once that asking for more stalls.
        to_read, into_second_cache, as_data = _INT32(0), _INT32(2), _INT32(1)
        call.builder.call(function, [address, to_read, into_second_cache, as_data])
        return call.context.get_dummy_value()

    return types.none(row, types.intp), emit
