"""The settings of figures and of the report."""

from typing import Annotated, Literal

from qdesk.project.declaration import Setting, Settings

FigureFormat = Literal["png", "svg", "pdf"]


def _length(label: str, help_text: str) -> Setting:
    return Setting(label, help_text, unit="mm", scale=1000, limits=(50, 600), step=5, advanced=True)


class FigureSettings(Settings):
    size: Annotated[
        Literal["column", "page", "slide"],
        Setting(
            "Size",
            "A journal's column (85 mm), a page's width (170 mm), or a 16:9 slide with large type.",
            names={"column": "Journal column"},
        ),
    ] = "page"
    format: Annotated[
        FigureFormat,
        Setting(
            "Format",
            "In SVG and PDF, text and lines stay editable.",
            names={"png": "PNG", "svg": "SVG", "pdf": "PDF"},
        ),
    ] = "png"
    resolution: Annotated[
        int | None,
        Setting(
            "Resolution",
            "Of a PNG, or of the images in an SVG or a PDF. Automatic is 300 and 200 dpi.",
            unit="dpi",
            limits=(50, 1200),
            step=50,
        ),
    ] = None
    untitled: Annotated[
        bool, Setting("No title", "Leave the title out, for a figure that will have a caption.")
    ] = False
    width: Annotated[float | None, _length("Width", "Overrules the size's own width.")] = None
    height: Annotated[float | None, _length("Height", "Automatic suits the plots.")] = None

    @property
    def dpi(self) -> int:
        return self.resolution or (300 if self.format == "png" else 200)


class ReportSettings(Settings):
    title: Annotated[
        str, Setting("Title", "Heads the first page.", unset="Named after the seismic")
    ] = ""
    author: Annotated[str, Setting("Author", "Who the report is from.", unset="")] = ""
    notes: Annotated[
        str, Setting("Notes", "Your own words, printed after the findings.", unset="", lines=5)
    ] = ""
    brief: Annotated[
        bool,
        Setting("Brief", "Leave out each interval's checks, and the lesser figures elsewhere."),
    ] = False
    paper: Annotated[
        Literal["a4", "letter"],
        Setting("Paper", "The size of a PDF's pages.", names={"a4": "A4", "letter": "US Letter"}),
    ] = "a4"
