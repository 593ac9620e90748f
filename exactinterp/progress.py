"""Long work reports how far it has come. The library shows nothing; the command line listens."""

from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TypeVar

T = TypeVar("T")

Listener = Callable[[str, float], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def report(task: str, fraction_done: float) -> None:
    listener = _listener.get()
    if listener is not None:
        listener(task, fraction_done)


def tracked(items: Collection[T], task: str) -> Iterator[T]:
    listener = _listener.get()
    if listener is None:
        yield from items
        return
    stride = len(items) // 200 + 1
    for done, item in enumerate(items):
        if done % stride == 0:
            listener(task, done / len(items))
        yield item
