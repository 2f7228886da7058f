"""The report's section on a well and its Q logs."""

from collections.abc import Sequence

from qdesk.core import InputError
from qdesk.export.report.compared import compared_blocks
from qdesk.export.report.document import (
    Block,
    Chapter,
    Heading,
    Illustration,
    Paragraph,
    Table,
    facts,
    method,
)
from qdesk.export.report.scattering import scattering_blocks
from qdesk.export.report.study import Study
from qdesk.plots.figures.crossplot import crossplot_figure
from qdesk.plots.figures.explorer import explorer_figure
from qdesk.plots.figures.tracks import tracks_figure
from qdesk.project.declaration import Settings, declared
from qdesk.project.items import Interval, PseudoWell, Well, Zone
from qdesk.project.settings.explorer import ExplorerSettings
from qdesk.workflows.summary import q_text, settings_facts
from qdesk.workflows.wells.crossplot import crossplot
from qdesk.workflows.wells.explorer import ExplorerRequest
from qdesk.workflows.wells.facts import well_facts, zone_facts
from qdesk.workflows.wells.qlogs import FluidClass, QLogRequest, QLogs, compute_q_logs
from qdesk.workflows.wells.zone_rock import mean_inverse_qp, summarise

_TRACKS_ASPECT = 0.85  # which leaves room on the page for the zones
_ZONE_NOTE = "Qp is that of the mean 1/Qp by travel time. The other values are medians."


def well_findings(study: Study, wells: Sequence[Well]) -> list[Block]:
    def sentence(well: Well) -> str:
        try:
            logs = compute_q_logs(QLogRequest.of(study.project, well))
        except InputError as error:
            return str(error)
        losses = {x.name: mean_inverse_qp(logs, x.spans) for x in study.project.all(Zone, well.id)}
        losses["all logged rock"] = mean_inverse_qp(logs)
        parts = [f"{q_text(1 / loss)} in {name}" for name, loss in losses.items() if loss > 0]
        return f"{well.name}: " + (f"Qp {', '.join(parts)}." if parts else "no loss is modelled.")

    return [Heading("Q modelled from logs"), *(Paragraph(sentence(well)) for well in wells)]


def well_chapter(study: Study, well: Well) -> Chapter:
    project, title = study.project, f"Well: {well.name}"
    told = well_facts(well)
    blocks: list[Block] = [Paragraph(f"Curves: {told.pop('Curves')}."), facts(told)]
    try:
        logs = compute_q_logs(QLogRequest.of(project, well))
    except InputError as error:
        return Chapter(title, [*blocks, Paragraph(str(error), "warning")], well.name)
    pseudos = [compute_q_logs(QLogRequest.of(project, x)) for x in project.all(PseudoWell, well.id)]
    blocks += [Paragraph(text, "warning") for text in logs.warnings]
    if zones := project.all(Zone, well.id):
        blocks += [
            Heading("Zones"),
            _zone_table(logs, pseudos, zones),
            Paragraph(_ZONE_NOTE, "aside"),
        ]
    blocks += _figures(logs, _last_viewed(study, pseudos))
    blocks += [block for zone in _explored(logs, zones) for block in _exploration(study, zone)]
    blocks += scattering_blocks(study, well)
    blocks += compared_blocks(study, well)
    blocks += [Heading("Settings"), facts(settings_facts(well.settings, project, logs.automatic))]
    parts: list[Zone | PseudoWell] = [*zones, *project.all(PseudoWell, well.id)]
    for part in parts:
        if typed := _typed(study, part.settings, everything=isinstance(part, PseudoWell)):
            blocks.append(Paragraph(f"{part.name}. {typed}."))
    return Chapter(title, [*blocks, *method("q-logs", "scattering")], well.name)


def _last_viewed(study: Study, pseudos: Sequence[QLogs]) -> QLogs | None:
    """The pseudo-well that the panels show beside its well."""
    by_id = {each.request.pseudo.id: each for each in pseudos if each.request.pseudo}
    return next((by_id[x] for x in (*study.view.recent, *by_id) if x in by_id), None)


def _figures(logs: QLogs, pseudo: QLogs | None) -> list[Block]:
    well, beside = logs.request.well, f", with {pseudo.request.name}" if pseudo else ""
    points = crossplot(logs, well.crossplot, pseudo.request.pseudo if pseudo else None)
    tracks, cloud = tracks_figure(logs, pseudo), crossplot_figure(points)
    place = points.zone.name if points.zone else well.name
    captions = (
        f"The logs of {well.name}{beside}. {tracks.note}",
        f"{points.y.label} against {points.x.label} in {place}. {cloud.note}",
    )
    return [
        Illustration("tracks", tracks.shaped(_TRACKS_ASPECT), captions[0].strip()),
        Illustration("crossplot", cloud, captions[1].strip()),
    ]


def _explored(logs: QLogs, zones: Sequence[Zone]) -> list[Zone]:
    """Those whose explorer was used; failing that, the pay that loses most."""
    if used := [zone for zone in zones if zone.explorer != ExplorerSettings()]:
        return used
    summaries = {zone: summarise(logs, zone.spans) for zone in zones}
    pay = [zone for zone, x in summaries.items() if max(x.classes, default=0) >= FluidClass.GAS]
    return sorted(pay, key=lambda zone: -summaries[zone].inverse_qp)[:1]


def _exploration(study: Study, zone: Zone) -> list[Block]:
    project, heading = study.project, Heading(f"Rock physics: {zone.name}")
    interval = project.find(Interval, zone.explorer.interval)
    if interval and interval.id in project.omitted:  # its Q must not come back in by this door
        interval, zone = None, zone.but(explorer=zone.explorer.but(interval=None))
    try:
        found = ExplorerRequest.of(project, zone).run()
    except InputError as error:
        return [heading, Paragraph(str(error), "warning")]
    blocks: list[Block] = [heading]
    if found.verdict:
        source = f"From {project.title(interval) if interval else 'a typed Q'}"
        text = " ".join(filter(None, [f"{source}:", found.working, found.verdict]))
        blocks.append(Paragraph(text, "body" if found.solutions else "warning"))
    if found.measured:
        blocks += [Paragraph(text, "warning") for text in found.measured.warnings]
    groups = zone.explorer.rock, zone.explorer.flow, zone.explorer.reading
    settings = {
        k: x for each in groups for k, x in settings_facts(each, project, found.in_use).items()
    }
    caption = (
        f"Patchy loss and P-wave modulus of {zone.name} against saturation and, at Sw "
        f"{found.in_use['water_saturation']:.2f}, against frequency."
    )
    return [
        *blocks,
        Paragraph(f"{found.scales} {found.effects}"),
        Illustration(f"{zone.name} rock physics", explorer_figure(zone.name, found), caption),
        facts({name: text for name, text in settings.items() if name not in {"Q", "Range"}}),
    ]


def _zone_table(logs: QLogs, pseudos: Sequence[QLogs], zones: Sequence[Zone]) -> Table:
    """A pseudo-well has a row for each zone that it changes."""
    rows = []
    for zone in zones:
        own = zone_facts(logs, zone)
        rows.append([zone.name, *own.values()])
        for pseudo in pseudos:
            other = zone_facts(pseudo, zone)
            if any(other[name] != own[name] for name in ("Sw", "Mostly")):
                rows.append([f"as {pseudo.request.name}", *other.values()])
    return Table(("Zone", *own), rows, range(3, len(own) + 1))


def _typed(study: Study, settings: Settings, *, everything: bool) -> str:
    """The settings that differ from their defaults, or all that are set."""
    wanted = {
        field.setting.label
        for field in declared(type(settings))
        if getattr(settings, field.name) != (None if everything else field.default)
    }
    shown = settings_facts(settings, study.project).items()
    return "; ".join(f"{label}: {text}" for label, text in shown if label in wanted)
