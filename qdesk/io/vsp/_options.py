"""What the user can say about a VSP's files."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class VspOptions:
    """Settings that overrule the headers, in SI units. None leaves the matter to the files."""

    first_depth: float | None = None
    spacing: float | None = None
    offset: float | None = None
    components: Literal["one", "interleaved", "blocks"] | None = None
    order: Literal["zxy", "xyz"] | None = None
    vertical_up: bool = False
    length_unit: Literal["m", "ft"] | None = None
    datum: float | None = None
    source_depth: float | None = None
    depth_byte: int | None = None
    shot_byte: int | None = None
    component_byte: int | None = None
    offset_byte: int | None = None
    source_byte: int | None = None
    receiver_byte: int | None = None
    sample_interval: float | None = None
    sample_format: Literal["ibm", "ieee"] | None = None
