"""Commands on well ties."""

from qdesk.gui.commands.command import Command, Context
from qdesk.io.files import Progress
from qdesk.project.document import Project
from qdesk.project.history import Change
from qdesk.project.items import Tie
from qdesk.project.settings.tie import TieSettings
from qdesk.workflows.tie import using
from qdesk.workflows.tie.tying import TieRequest, new_tie
from qdesk.workflows.tie.verdict import verdict_of


def _new(context: Context) -> None:
    session = context.session
    if (seismic := session.seismic) and (well := session.well):
        session.add(new_tie(session.project, seismic, well))
        session.look(session.view.but(workspace="tie"))


def _reset(context: Context) -> None:
    if tie := context.session.active(Tie):
        context.session.edit("Reset tie", tie.but(settings=TieSettings()))


def _take_shift(context: Context) -> None:
    def work(project: Project) -> Change:
        assert tie is not None
        result = TieRequest.of(project, tie).run()
        return Change(lambda live: using.with_shift_taken(live, result), tie.id)

    if tie := context.session.active(Tie):
        context.session.edit_slowly("Take the tie's shift", work)


def _export(context: Context) -> None:
    if (tie := context.session.active(Tie)) is None:
        return
    request, name = TieRequest.of(context.session.project, tie), f"{tie.name} wavelet"
    if (chosen := context.exporter.choose("Export wavelet", name, using.WAVELET_FILES)) is None:
        return

    def write(_: Progress) -> list[str]:
        result = request.run()
        using.export_wavelet(chosen[0], result)
        return ["The tie is no better than chance."] * (verdict_of(result).grade == "chance")

    context.exporter.write(chosen[0], write)


def _active(context: Context) -> Tie | None:
    return context.session.active(Tie)


COMMANDS = (
    Command(
        "new-tie",
        "Tie the well",
        _new,
        lambda c: c.session.seismic and c.session.well,
        tip="Match the well in view to the seismic in view, and extract the wavelet",
    ),
    Command("reset-tie", "Reset the tie's settings", _reset, _active),
    Command(
        "take-shift",
        "Take the tie's shift",
        _take_shift,
        _active,
        tip="Add the shift to the well's bulk shift, which moves it everywhere in the project",
    ),
    Command(
        "export-wavelet",
        "Export wavelet…",
        _export,
        _active,
        tip="Write the wavelet as CSV or SEG-Y, with its middle sample at time zero",
    ),
)
