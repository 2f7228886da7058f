"""A figure as PNG, SVG or PDF, or as pixels."""

from dataclasses import replace

from qdesk.core import InputError
from qdesk.export.drawing import draw_figure
from qdesk.export.layout import Frame, Layout
from qdesk.export.output import Output, Proof
from qdesk.export.sheet import POINTS_PER_INCH, Sheet, pdf
from qdesk.export.typesetting import Typesetter
from qdesk.plots.figures.figure import Figure
from qdesk.project.settings.export import FigureSettings

_POINTS_PER_METRE = POINTS_PER_INCH / 0.0254
_MOST_PIXELS = 50_000_000
# Width and height in metres, and the size of the type in points.
_SIZES = {"column": (0.085, None, 7.0), "page": (0.17, None, 8.0), "slide": (0.254, 0.142875, 12.0)}


def figure_file(figure: Figure, settings: FigureSettings) -> Output:
    plan = _Plan(figure, settings, embedding=settings.format != "svg")
    if settings.format == "png":
        plan.require_affordable(settings.dpi)
    sheet = plan.draw(settings.dpi)
    if settings.format == "png":
        content = sheet.png(settings.dpi)
    elif settings.format == "svg":
        content = sheet.svg().encode()
    else:
        content = pdf([sheet], plan.typesetter, figure.title)
    return Output(content, plan.typesetter.warnings)


def figure_pixels(
    figure: Figure, settings: FigureSettings, within: tuple[int, int] | None
) -> Proof:
    plan = _Plan(figure, settings, embedding=True)
    dpi = fitting_resolution(plan.size, within) if within else settings.but(format="png").dpi
    plan.require_affordable(dpi)
    return proof_of(plan.draw(dpi), plan.size, dpi)


def fitting_resolution(size: tuple[float, float], within: tuple[int, int]) -> float:
    return max(POINTS_PER_INCH * min(within[0] / size[0], within[1] / size[1]), 20)


def proof_of(sheet: Sheet, size: tuple[float, float], resolution: float) -> Proof:
    metres = size[0] / _POINTS_PER_METRE, size[1] / _POINTS_PER_METRE
    return Proof(sheet.pixels(resolution), metres, resolution, sheet.type.warnings)


class _Plan:
    def __init__(self, figure: Figure, settings: FigureSettings, *, embedding: bool) -> None:
        width, height, em = _SIZES[settings.size]
        width, height = settings.width or width, settings.height or height
        self.typesetter = Typesetter(embedding=embedding)
        self._margin = em if settings.size == "slide" else em / 2
        frame = Frame(width * _POINTS_PER_METRE - 2 * self._margin, None, em, not settings.untitled)
        if height:
            frame = replace(frame, height=height * _POINTS_PER_METRE - 2 * self._margin)
        self._layout = Layout.of(figure, frame, self.typesetter)
        self.size = frame.width + 2 * self._margin, self._layout.height + 2 * self._margin

    def require_affordable(self, resolution: float) -> None:
        width, height = (round(x * resolution / POINTS_PER_INCH) for x in self.size)
        if width * height > _MOST_PIXELS:
            raise InputError(
                f"That makes {width:,} × {height:,} pixels, and the most is "
                f"{_MOST_PIXELS // 10**6} million. Lower the resolution or the size."
            )

    def draw(self, resolution: float) -> Sheet:
        sheet = Sheet(*self.size, self.typesetter)
        draw_figure(sheet, self._layout, self._margin, self._margin, resolution)
        return sheet
