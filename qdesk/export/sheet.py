"""A sheet of white paper to draw on, in points from its top left. The one use of matplotlib."""

import base64
import io
import re
import threading
import tomllib
import warnings
from collections.abc import Iterable
from functools import lru_cache
from typing import Literal

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_pdf import PdfPages
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.patches import FancyBboxPatch, Polygon
from matplotlib.text import Text
from matplotlib.transforms import Bbox, TransformedBbox
from numpy.typing import ArrayLike
from PIL import Image

from qdesk import __version__
from qdesk.export.fonts import HOUSE_FAMILY
from qdesk.export.typesetting import Style, Typesetter, printable
from qdesk.plots.labels import Box
from qdesk.plots.marks import Pixels
from qdesk.resources import read_text

POINTS_PER_INCH = 72
COLOURS: dict[str, str] = tomllib.loads(read_text("themes.toml"))["light"]
CREATOR = f"qdesk {__version__}"
Align = Literal["left", "center", "right"]
_Rgba = tuple[float, float, float, float]

_EMBEDDED_PNG = re.compile(r'(<image xlink:href="data:image/png;base64,)([^"]+)')
_pdf_lock = threading.Lock()  # the font type is a global setting

matplotlib.rcdefaults()  # a user's matplotlibrc must not restyle a report
matplotlib.rcParams.update(
    {
        "text.parse_math": False,  # a name with dollar signs is still a name
        "text.hinting": "none",
        "font.sans-serif": [HOUSE_FAMILY],
        "image.composite_image": False,
        "svg.fonttype": "none",
        "svg.hashsalt": "qdesk",
    }
)
warnings.filterwarnings("ignore", "Glyph .* missing from font")  # in SVG, the reader may have it


class Sheet:
    """Things are drawn in the order given. `clip` hides what lies outside a box."""

    def __init__(self, width: float, height: float, typesetter: Typesetter) -> None:
        self.type = typesetter
        self._figure = Figure((width / POINTS_PER_INCH, height / POINTS_PER_INCH))
        self._axes = self._figure.add_axes((0, 0, 1, 1), xlim=(0, width), ylim=(height, 0))
        self._axes.set_axis_off()

    def text(
        self,
        x: float,
        y: float,
        text: str,
        style: Style,
        align: Align = "left",
        *,
        upright: bool = False,
    ) -> None:
        """One line, whose capitals are centred on `y`; or, reading `upright`, on `x`."""
        if not (text := self.type.spelled(text)).strip():
            return
        drop, colour = 0.36 * style.size, _colour(style.colour)
        font = _font((*self.type.families(text, style), "sans-serif"), style.size, style.bold)
        if align == "left" and not upright:
            self._add(_Words(x, y + drop, text, font, colour), None)
            return
        label = Text(
            *((x + drop, y) if upright else (x, y + drop)),
            text,
            color=colour,
            horizontalalignment=align,
            fontproperties=font,
            rotation=90 * upright,
            rotation_mode="anchor",
        )
        self._add(label, None)

    def line(
        self,
        x: ArrayLike,
        y: ArrayLike,
        colour: str,
        width: float,
        *,
        dashed: bool = False,
        clip: Box | None = None,
        opacity: float = 1,
    ) -> None:
        line = Line2D(x, y, linewidth=width, color=_colour(colour, opacity), solid_capstyle="butt")
        line.set_linestyle((0, (4, 3)) if dashed else "-")
        self._add(line, clip)

    def segments(self, x: ArrayLike, y: ArrayLike, colour: str, width: float) -> None:
        """Many short lines as one, which is much quicker. Each row holds the two ends of one."""
        x, y = (np.insert(each, 2, np.nan, axis=1).ravel() for each in np.broadcast_arrays(x, y))
        self.line(x, y, colour, width)

    def dots(self, x: ArrayLike, y: ArrayLike, colour: str, size: float, clip: Box) -> None:
        dots = Line2D(x, y, linestyle="", color=_colour(colour), marker="o", markersize=size)
        dots.set(markeredgecolor="white", markeredgewidth=size / 8)
        self._add(dots, clip)

    def polygon(self, x: ArrayLike, y: ArrayLike, colour: str, opacity: float, clip: Box) -> None:
        self._add(Polygon(np.column_stack([x, y]), color=_colour(colour, opacity), lw=0), clip)

    def fill(self, box: Box, colour: str, opacity: float = 1, radius: float = 0) -> None:
        shape = f"round,pad=0,rounding_size={radius}" if radius else "square,pad=0"
        corner, paint = (box.left, box.top), _colour(colour, opacity)
        self._add(FancyBboxPatch(corner, box.width, box.height, shape, color=paint, lw=0), None)

    def outline(self, box: Box, colour: str, width: float) -> None:
        x, y = (box.left, box.right), (box.top, box.bottom)
        corners = [(x[0], y[0]), (x[1], y[0]), (x[1], y[1]), (x[0], y[1])]
        self._add(Polygon(corners, fill=False, color=_colour(colour), lw=width), None)

    def image(self, pixels: Pixels, box: Box, opacity: float = 1) -> None:
        """Embedded pixel for pixel, the first row at the top."""
        if opacity < 1:
            pixels = (pixels * np.array([1, 1, 1, opacity], np.float32)).astype(np.uint8)
        extent = box.left, box.right, box.bottom, box.top
        image = self._axes.imshow(pixels, aspect="auto", interpolation="none", extent=extent)
        image.set_zorder(1)

    def pixels(self, resolution: float) -> Pixels:
        self._figure.set_dpi(resolution)
        canvas = FigureCanvasAgg(self._figure)
        canvas.draw()  # type: ignore[no-untyped-call]
        return np.array(canvas.buffer_rgba())  # type: ignore[no-untyped-call]

    def png(self, resolution: float) -> bytes:
        image = Image.fromarray(self.pixels(resolution)).convert("RGB")
        image.save(stream := io.BytesIO(), "png", dpi=(resolution, resolution))
        return stream.getvalue()

    def svg(self) -> str:
        metadata = dict.fromkeys(("Creator", "Date", "Format", "Type"))
        self._figure.savefig(stream := io.StringIO(), format="svg", metadata=metadata)
        return _EMBEDDED_PNG.sub(lambda x: x[1] + _with_palette(x[2]), stream.getvalue())

    def _add(self, artist: Artist, clip: Box | None) -> None:
        self._axes.add_artist(artist).set(zorder=1, clip_on=clip is not None)
        if clip:
            corners = Bbox([[clip.left, clip.top], [clip.right, clip.bottom]])
            artist.set_clip_box(TransformedBbox(corners, self._axes.transData))


class _Words(Artist):
    """Text that starts at a point. `Text` would shape it twice, once only to measure it."""

    def __init__(self, x: float, y: float, text: str, font: FontProperties, colour: _Rgba) -> None:
        super().__init__()
        self._start, self._text, self._font, self._colour = (x, y), text, font, colour

    def draw(self, renderer: RendererBase) -> None:
        x, y = self.get_transform().transform(self._start)
        if renderer.flipy():
            y = renderer.get_canvas_width_height()[1] - y
        pen = renderer.new_gc()
        pen.set_foreground(self._colour, isRGBA=True)
        renderer.draw_text(pen, x, y, self._text, self._font, 0)
        pen.restore()


def pdf(sheets: Iterable[Sheet], typesetter: Typesetter, title: str, author: str = "") -> bytes:
    """A page for each sheet. `typesetter` must already have measured their text."""
    metadata = {"Title": printable(title), "Author": printable(author), "Creator": CREATOR}
    with _pdf_lock:
        # matplotlib can embed only TrueType outlines as a TrueType font. Both kinds stay text.
        matplotlib.rcParams["pdf.fonttype"] = 42 if typesetter.all_truetype else 3
        with PdfPages(stream := io.BytesIO(), metadata=metadata) as pages:
            for sheet in sheets:
                pages.savefig(sheet._figure)
    return stream.getvalue()


@lru_cache
def _font(families: tuple[str, ...], size: float, bold: bool) -> FontProperties:
    return FontProperties(family=list(families), weight="bold" if bold else "normal", size=size)


def _colour(name: str, opacity: float = 1) -> _Rgba:
    return to_rgba(COLOURS.get(name, name), opacity)


def _with_palette(encoded: str) -> str:
    """A PNG in base 64, at a third of the size if it has few enough colours for a palette."""
    pixels = np.array(Image.open(io.BytesIO(base64.b64decode(encoded))).convert("RGBA"))
    packed = pixels.view(np.uint32)[..., 0]
    colours = np.unique(packed)
    if colours.size > 256:
        return encoded
    image = Image.fromarray(np.searchsorted(colours, packed).astype(np.uint8))
    image.putpalette(colours.tobytes(), "RGBA")
    image.save(stream := io.BytesIO(), "png")
    return base64.b64encode(stream.getvalue()).decode()
