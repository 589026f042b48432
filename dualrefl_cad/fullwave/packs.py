"""Eight numbers at a time, for compiled code: a Numba type that maps onto the processor's vector registers.

A compiler vectorises a loop when it sees fit, and for short loops with many sums it mostly does not. A pack is real or
complex, in single or double precision, and takes + − * / with another or with a number. Comparing two gives a mask.
"""

import operator
from collections.abc import Callable
from typing import Any, TypeAlias

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

WIDTH = 8
Pack: TypeAlias = Any
_FAST = ("fast",)
_SCALARS = {1: ir.IntType(1), 32: ir.FloatType(), 64: ir.DoubleType()}


class _Kind(types.Type):  # type: ignore[misc]
    def __init__(self, bits: int, is_complex: bool = False) -> None:
        self.bits, self.is_complex = bits, is_complex
        super().__init__(f"Pack({bits}, {is_complex})")

    @property
    def vector(self) -> Any:
        return ir.VectorType(_SCALARS[self.bits], WIDTH)


@register_model(_Kind)
class _Model(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, kind: _Kind) -> None:
        super().__init__(manager, kind, ir.ArrayType(kind.vector, 2) if kind.is_complex else kind.vector)


def _common(*kinds: Any) -> _Kind | None:
    """What an operation on these gives; None unless they are numbers and packs of one precision."""
    bits = {kind.bits for kind in kinds if isinstance(kind, _Kind)}
    if len(bits) != 1 or not all(isinstance(kind, _Kind | types.Number) for kind in kinds):
        return None
    return _Kind(bits.pop(), any(isinstance(kind, types.Complex) or getattr(kind, "is_complex", 0) for kind in kinds))


def _parts(context: Any, builder: Any, value: Any, kind: Any, like: _Kind) -> list[Any]:
    """The vectors of a value's real and imaginary parts."""
    zero = ir.Constant(like.vector, None)
    if isinstance(kind, _Kind):
        return [builder.extract_value(value, k) for k in range(2)] if kind.is_complex else [value, zero]
    number = context.cast(builder, value, kind, types.complex64 if like.bits == 32 else types.complex128)
    firsts = (builder.insert_element(zero, builder.extract_value(number, k), cgutils.int32_t(0)) for k in range(2))
    everywhere = ir.Constant(ir.VectorType(cgutils.int32_t, WIDTH), None)
    return [builder.shuffle_vector(first, zero, everywhere) for first in firsts]


def _whole(builder: Any, kind: _Kind, parts: list[Any]) -> Any:
    return cgutils.pack_array(builder, parts) if kind.is_complex else parts[0]


def _sum(step: str) -> Callable[..., list[Any]]:
    return lambda builder, a, b: [getattr(builder, step)(x, y, flags=_FAST) for x, y in zip(a, b, strict=True)]


def _product(builder: Any, a: list[Any], b: list[Any]) -> list[Any]:
    (rr, ri), (ir_, ii) = ([builder.fmul(x, y, flags=_FAST) for y in b] for x in a)
    return [builder.fsub(rr, ii, flags=_FAST), builder.fadd(ri, ir_, flags=_FAST)]


def _quotient(builder: Any, a: list[Any], b: list[Any]) -> list[Any]:
    return [builder.fdiv(x, b[0], flags=("nnan", "ninf", "nsz")) for x in a]


def _less(builder: Any, a: list[Any], b: list[Any]) -> list[Any]:
    return [builder.fcmp_ordered("<", a[0], b[0])]


def _greater(builder: Any, a: list[Any], b: list[Any]) -> list[Any]:
    return _less(builder, b, a)


def _define(symbol: Any, emit: Callable[..., list[Any]]) -> None:
    def typer(a: Any, b: Any) -> _Kind | None:
        if emit is _quotient and (isinstance(b, types.Complex) or getattr(b, "is_complex", False)):
            return None
        return _Kind(1) if emit in (_less, _greater) and _common(a, b) else _common(a, b)

    def lower(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        like = _common(*signature.args)
        assert like is not None
        parts = [_parts(context, builder, *each, like) for each in zip(values, signature.args, strict=True)]
        return _whole(builder, signature.return_type, emit(builder, *parts))

    type_callable(symbol)(lambda _: typer)
    for kinds in ((_Kind, _Kind), (_Kind, types.Number), (types.Number, _Kind)):
        lower_builtin(symbol, *kinds)(lower)


for _symbols, _emit in (
    ((operator.add, operator.iadd), _sum("fadd")),
    ((operator.sub, operator.isub), _sum("fsub")),
    ((operator.mul, operator.imul), _product),
    ((operator.truediv,), _quotient),
    ((operator.lt,), _less),
    ((operator.gt,), _greater),
):
    for _symbol in _symbols:
        _define(_symbol, _emit)


def _built_in(result: Any, *kinds: Any, emit: Callable[..., Any]) -> tuple[Any, Callable[..., Any]]:
    return result(*kinds), lambda context, builder, _, values: emit(context, builder, *values)


def _call(builder: Any, name: str, kind: _Kind, result: Any, value: Any) -> Any:
    """One of LLVM's own functions of a vector."""
    name = f"llvm.{name}.v{WIDTH}{'i' if kind.bits == 1 else 'f'}{kind.bits}"
    function = cgutils.get_or_insert_function(builder.module, ir.FunctionType(result, [kind.vector]), name)
    return builder.call(function, [value])


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any) -> Any:
    first = builder.gep(context.make_array(kind)(context, builder, array).data, [index])
    return builder.bitcast(first, _Kind(kind.dtype.bitwidth).vector.as_pointer())


def _load(_: Any, array: Any, index: Any) -> Any:
    """From a contiguous real array, counted as if it were flat. Its bounds are not checked."""

    def emit(context: Any, builder: Any, source: Any, at: Any) -> Any:
        return builder.load(_address(context, builder, array, source, at), align=4)

    return _built_in(_Kind(array.dtype.bitwidth), array, types.intp, emit=emit)


def _store(_: Any, array: Any, index: Any, pack: Any) -> Any:
    def emit(context: Any, builder: Any, target: Any, at: Any, value: Any) -> None:
        builder.store(value, _address(context, builder, array, target, at), align=4)

    return _built_in(types.none, array, types.intp, _Kind(array.dtype.bitwidth), emit=emit)


def _single(_: Any, value: Any) -> Any:
    """A real pack in single precision, from one in double or from a number."""

    def emit(context: Any, builder: Any, given: Any) -> Any:
        if isinstance(value, _Kind):
            return builder.fptrunc(given, _Kind(32).vector)
        return _parts(context, builder, given, value, _Kind(32))[0]

    return _built_in(_Kind(32), value, emit=emit)


def _parted(_: Any, pack: Any) -> Any:
    """The real and imaginary parts."""
    pair = types.UniTuple(_Kind(pack.bits), 2)
    return _built_in(pair, pack, emit=lambda c, b, value: c.make_tuple(b, pair, _parts(c, b, value, pack, pack)))


def _root(_: Any, pack: Any) -> Any:
    return _built_in(pack, pack, emit=lambda _, builder, value: _call(builder, "sqrt", pack, pack.vector, value))


def _floor(_: Any, pack: Any) -> Any:
    return _built_in(pack, pack, emit=lambda _, builder, value: _call(builder, "floor", pack, pack.vector, value))


def _anywhere(_: Any, mask: Any) -> Any:
    def emit(_: Any, builder: Any, value: Any) -> Any:
        return _call(builder, "vector.reduce.or", mask, ir.IntType(1), value)

    return _built_in(types.boolean, mask, emit=emit)


def _where(_: Any, mask: Any, one: Any, other: Any) -> Any:
    kind = _common(one, other)
    assert kind is not None

    def emit(context: Any, builder: Any, chosen: Any, a: Any, b: Any) -> Any:
        pairs = zip(_parts(context, builder, a, one, kind), _parts(context, builder, b, other, kind), strict=True)
        return _whole(builder, kind, [builder.select(chosen, x, y) for x, y in pairs])

    return _built_in(kind, mask, one, other, emit=emit)


load, store, single, parted, root, floor, anywhere, where = map(
    intrinsic, (_load, _store, _single, _parted, _root, _floor, _anywhere, _where)
)
