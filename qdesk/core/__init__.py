"""The science of qdesk: arrays in, arrays out. No Qt and no files.

The public API is what this package and its subpackages list in `__all__`.

Conventions: units are SI (seconds, hertz). Sections are `(trace, sample)` float32, and traces
count from 0. Attenuation is computed and averaged as 1/Q. A missing value is NaN. Transforms have
numpy's sign.
"""

from qdesk.core._arrays import BoolArray, FloatArray, IntArray
from qdesk.core._errors import InputError
from qdesk.core._section import Section

__all__ = ["BoolArray", "FloatArray", "InputError", "IntArray", "Section"]
