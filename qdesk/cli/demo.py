"""`qdesk demo`, and the demo's job for a machine with no display."""

from pathlib import Path
from typing import Any

import click

from qdesk.cli.options import FILE, check_output, force_flag, json_flag
from qdesk.cli.output import print_table, progress_line, report
from qdesk.demo.field import FILES, demo_folder, open_demo, write_demo
from qdesk.export.output import write_outputs
from qdesk.export.rendering import render_report
from qdesk.project.document import Project
from qdesk.project.items import Interval
from qdesk.project.storage import load_project
from qdesk.workflows.estimation import EstimateRequest, IntervalResult
from qdesk.workflows.offsets import OffsetResult, best_estimate
from qdesk.workflows.summary import q_text, range_text


@click.command()
@click.argument("folder", metavar="DIR", type=FILE)
@force_flag
@json_flag
def demo(folder: Path, force: bool, as_json: bool) -> None:
    """Write the demo's data files, its project and its true values."""
    for name in FILES:
        check_output(folder / name, [], force=force)
    path = write_demo(folder)
    results = _measure(load_project(path)[0])
    intervals: list[dict[str, Any]] = [
        {
            "name": name,
            "q": result.estimate.q,
            "q_low": result.estimate.q_low,
            "q_high": result.estimate.q_high,
            "true_q": result.true_q,
        }
        for name, result in results.items()
    ]
    values = {
        "project": str(path),
        "files": [str(folder / x) for x in FILES],
        "intervals": intervals,
    }
    report(values, {"Project": str(path), "Files": ", ".join(FILES[1:])}, (), as_json=as_json)
    if not as_json:
        click.echo()
        _print_results(results)


@click.command()
def demo_job() -> None:
    """Measure the demo's intervals and write its report."""
    project, view = open_demo()
    _print_results(_measure(project))
    target = demo_folder() / "demo_report.pdf"
    with progress_line("Writing the report") as progress:
        write_outputs({target: render_report(project, view, target, progress)[1]})
    click.echo(f"\nThe report is {target}")


def _measure(project: Project) -> dict[str, IntervalResult | OffsetResult]:
    return {
        project.title(interval): best_estimate(EstimateRequest.of(project, interval))
        for interval in project.all(Interval)
    }


def _print_results(results: dict[str, IntervalResult | OffsetResult]) -> None:
    rows = [
        (
            name,
            q_text(result.estimate.q) if result.estimate.resolved else "not resolved",
            range_text(result.estimate),
            q_text(result.true_q or 0),
        )
        for name, result in results.items()
    ]
    print_table([("Interval", "Q", "90% range", "True Q"), *rows])
