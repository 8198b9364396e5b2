"""How far a fit has come. Each stage counts from 0 to 1 within its own part of the whole."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

Listener = Callable[[float, str], None]


@dataclass(frozen=True)
class Progress:
    listener: Listener | None = None
    words: str = ""
    begin: float = 0.0
    end: float = 1.0
    # Shared by all the parts, so that a stage done twice never moves the bar back.
    _furthest: list[float] = field(default_factory=lambda: [0.0])

    def part(self, begin: float, end: float, words: str = "") -> Self:
        return replace(self, words=words or self.words, begin=self._at(begin), end=self._at(end))

    def tell(self, share: float) -> None:
        self._furthest[0] = max(self._furthest[0], self._at(share))
        if self.listener:
            self.listener(self._furthest[0], self.words)

    def _at(self, share: float) -> float:
        return min(1.0, self.begin + share * (self.end - self.begin))
