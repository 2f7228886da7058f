"""Where ticks and tags go, the same on screen and on paper."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from qdesk.plots.marks import Range, Tag

_TAG_GAP = 1.0


def tick_step(span: float, length: float, room: float) -> float:
    """The smallest round step that leaves `room` between ticks on an axis `length` long."""
    least = abs(span) * room / max(length, 2.5 * room)
    power = 10.0 ** math.floor(math.log10(least or 1))
    return power * next(x for x in (1, 2, 5, 10) if x * power >= least)


def tick_values(limits: Range, step: float) -> list[float]:
    first, last = math.ceil(limits[0] / step - 1e-9), math.floor(limits[1] / step + 1e-9)
    return [index * step for index in range(first, last + 1)]


def tick_text(value: float, step: float) -> str:
    decimals = max(-math.floor(math.log10(step) + 1e-9), 0)
    return f"{value:.{decimals}f}".replace("-", "−") if abs(value) > step / 2 else "0"


def logarithmic_ticks(limits: Range, length: float, room: float) -> dict[float, str]:
    """Round values by their power of ten, at least `room` apart on an axis `length` long."""
    low, high = limits
    decade = max(length, 2.5 * room) / (high - low)
    if high - low < 0.7:
        ends = 10**low, 10**high
        step = tick_step(ends[1] - ends[0], decade * (1 - ends[0] / ends[1]) / math.log(10), room)
        return {math.log10(x): tick_text(x, step) for x in tick_values(ends, step) if x > 0}
    leads = (1, 2, 5) if 0.3 * decade >= room else (1, 3) if 0.47 * decade >= room else (1,)
    powers = tick_values((math.floor(low), high), math.ceil(room / decade))
    ticks = {x + math.log10(lead): f"{lead * 10.0**x:g}" for x in powers for lead in leads}
    return {x: text for x, text in ticks.items() if low - 1e-9 <= x <= high + 1e-9}


@dataclass(frozen=True)
class Box:
    """A rectangle, with `top` measured downward."""

    left: float
    top: float
    width: float
    height: float
    slack: float = 2.0
    """How many of its heights a tag's box may move to make way for others."""

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    def overlaps(self, other: "Box") -> bool:
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


def tag_room(tag: Tag, scale: float, padding: float, most: float) -> float:
    """The width that a tag's text may have, where a unit of x is `scale` long."""
    return most if tag.until is None else min(abs((tag.until - tag.x) * scale) - padding, most)


def tag_box(tag: Tag, at: tuple[float, float], size: tuple[float, float], frame: Box) -> Box:
    """Where a tag of some size would like to be: beside its point, and within the frame."""
    width, height = size
    left = at[0] + height / 3 if tag.side == "right" else at[0] - height / 3 - width
    top = at[1] - height * (1.2 if tag.above else 0.5)
    left = max(min(left, frame.right - width), frame.left)
    box = Box(left, max(min(top, frame.bottom - height), frame.top), width, height)
    # In a column of names, one that left its line would be read as that of the next.
    return box if tag.until is None else replace(box, slack=1.2)


def untangled(boxes: Sequence[Box], frame: Box) -> list[Box | None]:
    """Each box moved up or down, clear of those before it; None if there is no room nearby."""
    placed: list[Box | None] = []
    for box in boxes:
        taken = [each for each in placed if each]
        tops = [box.top]
        tops += [y for x in taken for y in (x.top - box.height - _TAG_GAP, x.bottom + _TAG_GAP)]
        options = (
            replace(box, top=top)
            for top in sorted(tops, key=lambda top: abs(top - box.top))
            if abs(top - box.top) <= box.slack * box.height
            and frame.top - 1e-6 <= top <= frame.bottom - box.height + 1e-6
        )
        placed.append(next((x for x in options if not any(map(x.overlaps, taken))), None))
    return placed
