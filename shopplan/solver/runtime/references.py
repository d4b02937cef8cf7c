"""Lets kernels take a named tuple of arrays as one pointer.

numba would pass seven words for each array, in every call between kernels. With hundreds of them, that is most of
the time it takes to compile, and much of the time it takes to run.
This rests on numba's interface for extensions. It has no fallback, as compiling without it takes gigabytes.
"""

from typing import Any, TypeVar

from numba import types
from numba.core import cgutils
from numba.core.imputils import impl_ret_borrowed
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

_Class = TypeVar("_Class", bound=type)


class _Reference(types.Type):
    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"{target.instance_class.__module__}.{target.instance_class.__name__}&")

    @property
    def key(self) -> Any:
        return self.target


def by_reference(named_tuple: _Class) -> _Class:
    """Such a tuple must come from Python. Kernels read its fields, but can neither make, unpack nor return one."""
    as_a_tuple = typeof_impl.dispatch(tuple)
    typeof_impl.register(named_tuple, lambda value, context: _Reference(as_a_tuple(value, context)))
    return named_tuple


@register_model(_Reference)
class _ReferenceModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: _Reference) -> None:
        super().__init__(manager, kind, manager.lookup(kind.target).get_value_type().as_pointer())

    def from_argument(self, builder: Any, value: Any) -> Any:
        value.add_attribute("noalias")  # nothing writes to the tuple itself, so loops need not read its fields again
        return value


@unbox(_Reference)
def _unbox(kind: _Reference, value: Any, call: Any) -> Any:
    """The tuple lies on the stack for the length of the call from Python."""
    native = call.unbox(kind.target, value)

    def release() -> None:
        if native.cleanup:
            native.cleanup()
        if call.context.enable_nrt:
            call.context.nrt.decref(call.builder, kind.target, native.value)

    return NativeValue(cgutils.alloca_once_value(call.builder, native.value), native.is_error, release)


@infer_getattr
class _Fields(AttributeTemplate):
    key = _Reference

    def generic_resolve(self, kind: _Reference, name: str) -> Any:
        return kind.target[kind.target.fields.index(name)] if name in kind.target.fields else None


@lower_getattr_generic(_Reference)
def _read_field(context: Any, builder: Any, kind: _Reference, pointer: Any, name: str) -> Any:
    place = kind.target.fields.index(name)
    field = builder.load(cgutils.gep_inbounds(builder, pointer, 0, place))
    return impl_ret_borrowed(context, builder, kind.target[place], field)
