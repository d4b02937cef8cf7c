"""numba's cache, changed so that it can be read-only, can move with Shopplan, and survives damage."""

import pickle
import zlib
from contextlib import suppress
from typing import Any

from numba.core.caching import CompileResultCacheImpl, FunctionCache, UserProvidedCacheLocator
from numba.core.serialize import dumps

from .kernel_cache import CACHE_FOLDER


class _Locator(UserProvidedCacheLocator):
    """Unlike numba's own, it does not have to write in order to read, and does not mind where Shopplan is installed."""

    def __init__(self, function: Any, file: str) -> None:
        super().__init__(function, file)
        self._cache_path = str(CACHE_FOLDER / function.__module__.rpartition(".")[0])

    @classmethod
    def from_function(cls, function: Any, file: str) -> "_Locator":
        return cls(function, file)


class _CheckedResults(CompileResultCacheImpl):
    """Damaged machine code would crash the process, or worse, would not."""

    _locator_classes = (_Locator,)

    def reduce(self, result: Any) -> tuple[int, bytes]:
        packed = dumps(super().reduce(result))
        return zlib.crc32(packed), packed

    def rebuild(self, context: Any, payload: tuple[int, bytes]) -> Any:
        checksum, packed = payload
        return super().rebuild(context, pickle.loads(packed)) if zlib.crc32(packed) == checksum else None


class CheckedCache(FunctionCache):
    _impl_class = _CheckedResults

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling damaged bytes can raise anything
            return None

    def save_overload(self, signature: Any, result: Any) -> None:
        with suppress(OSError):
            try:
                super().save_overload(signature, result)
            except OSError:
                raise
            except Exception:  # the index is damaged
                self.flush()
                super().save_overload(signature, result)
