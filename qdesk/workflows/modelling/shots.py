"""Traces from an earth, by whichever method."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np

from qdesk.core import Section
from qdesk.core import modelling as m
from qdesk.io.files import Progress
from qdesk.workflows.memo import Memo
from qdesk.workflows.modelling.pulses import Pulse

_TRACES_AT_ONCE = 8


@dataclass(frozen=True)
class Shot:
    """All but the earth that decides a set of traces."""

    method: str
    pulse: Pulse
    sample_count: int
    dispersion: m.Dispersion
    start: float = 0.0
    multiples: bool = True
    transmission_loss: bool = True
    positions: tuple[float, ...] = (0.0,)
    """Of each trace: its offset for rays, or its slowness for plane waves."""
    shifts: tuple[float, ...] = (0.0,)
    """Of each plane wave's trace, s."""
    wave: Literal["pp", "ps"] = "pp"
    flat: bool = True
    mute: float | None = None

    def through(self, earth: m.Earth, progress: Progress, *, elastic: bool = False) -> Section:
        """The last few are remembered, since several panels want the same ones."""
        return _remembered((self, earth, elastic), progress)

    def run(self, earth: m.Earth, progress: Progress = lambda _: None) -> Section:
        wavelet, loss = self.pulse.samples, self.transmission_loss
        common: dict[str, Any] = {
            "interval": self.pulse.interval,
            "sample_count": self.sample_count,
            "start": self.start,
            "dispersion": self.dispersion,
        }
        if self.method == "kennett":
            echoes = self.multiples and loss
            return m.normal_trace(
                earth, wavelet, multiples=echoes, transmission_loss=loss, **common
            )
        parts, count = [], len(self.positions)
        for rows in np.array_split(np.arange(count), max(count // _TRACES_AT_ONCE, 1)):
            progress(rows[0] / count)
            at = np.take(self.positions, rows)
            if self.method == "rays":
                common |= {"transmission_loss": loss, "flat": self.flat, "mute": self.mute}
                parts.append(m.ray_gather(earth, wavelet, at, **common))
            else:
                common |= {"modes": self.wave, "shifts": np.take(self.shifts, rows)}
                parts.append(m.plane_wave_gather(earth, wavelet, at, **common))
        return Section(np.vstack([x.samples for x in parts]), self.pulse.interval, self.start)


def _shoot(key: tuple[Shot, m.Earth, bool], progress: Progress) -> Section:
    shot, earth, elastic = key
    return shot.run(earth.elastic if elastic else earth, progress)


_remembered = Memo(_shoot, 8)
