"""The table of commands, and how their failures end."""

import io
import signal
import sys
import threading
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

import click

from qdesk import __version__
from qdesk.cli.attribute import attribute
from qdesk.cli.ava import ava
from qdesk.cli.calibrate import calibrate
from qdesk.cli.compensate import compensate, judge
from qdesk.cli.demo import demo, demo_job
from qdesk.cli.desktop import desktop
from qdesk.cli.estimate import estimate
from qdesk.cli.info import info
from qdesk.cli.output import flag
from qdesk.cli.phase_q import phase_q
from qdesk.cli.pressure import pressure
from qdesk.cli.qlog import qlog
from qdesk.cli.report import figures, report
from qdesk.cli.scattering import scattering
from qdesk.cli.space import profile, q_map
from qdesk.cli.synthetic import synthetic
from qdesk.cli.tie import tie
from qdesk.cli.timelapse import timelapse
from qdesk.cli.track import track
from qdesk.cli.vsp.command import vsp
from qdesk.cli.vsp.wavefield import vsp_wavefield
from qdesk.core import InputError
from qdesk.io.errors import NeedsSettingError
from qdesk.io.log import log_fault, logging_faults, summary

_FAULT, _BAD_INPUT, _INTERRUPTED = 1, 2, 130


@click.group(
    commands=[
        demo,
        info,
        track,
        estimate,
        q_map,
        profile,
        attribute,
        compensate,
        judge,
        qlog,
        scattering,
        synthetic,
        calibrate,
        tie,
        phase_q,
        vsp,
        vsp_wavefield,
        pressure,
        ava,
        timelapse,
        report,
        figures,
        desktop,
    ],
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, prog_name="qdesk")
def _commands() -> None:
    """Measure seismic attenuation (Q) and compensate for it.

    \b
    qdesk [FILE...]  opens the window, with a project or any data files.
    qdesk --demo     opens it on the demo.

    The commands need no display. Times are in ms and frequencies in Hz. Traces count from 1.
    """


def is_command(word: str) -> bool:
    return word in _commands.commands


def run(arguments: Sequence[str]) -> int:
    """Run a command and return its exit status."""
    if arguments and not is_command(arguments[0]) and Path(arguments[0]).suffix:
        missing = next(each for each in arguments if not Path(each).is_file())
        return _refuse(f"There is no file {missing}.")
    return _run(_commands, arguments)


def run_demo_job() -> int:
    return _run(demo_job, [])


def _run(command: click.Command, arguments: Sequence[str]) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a legacy code page lacks some names' letters
    with logging_faults() as log, _unwinding_when_terminated():
        try:
            return _invoke(command, arguments)
        except Exception as error:  # noqa: BLE001 - the last resort
            log_fault(error)
            if log.failed:
                traceback.print_exception(error)
            where = "above" if log.failed else f"in {log.path}"
            fault = f"qdesk ran into a fault of its own ({summary(error)})"
            click.echo(f"Error: {fault}. The details are {where}", err=True)
            return _FAULT


@contextmanager
def _unwinding_when_terminated() -> Iterator[None]:
    """So that a batch system's time limit leaves no half-written file behind."""
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    earlier = signal.signal(signal.SIGTERM, lambda number, _: sys.exit(128 + number))
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, earlier)


def _invoke(command: click.Command, arguments: Sequence[str]) -> int:
    try:
        return command.main(list(arguments), prog_name="qdesk", standalone_mode=False) or 0
    except click.ClickException as error:
        return _refuse(error.format_message())
    except NeedsSettingError as error:
        flags = ", ".join(map(flag, (error.setting, *error.others)))
        return _refuse(f"{error} {'See' if error.others else 'Give it with'} {flags}.")
    except InputError as error:
        return _refuse(str(error))
    except OSError as error:
        return _refuse(f"{error.filename or 'A file'} cannot be used: {error.strerror}.")
    except MemoryError:
        return _refuse("There is not enough memory for this. Use a smaller part of the data.")
    except click.Abort:
        return _INTERRUPTED


def _refuse(message: str) -> int:
    click.echo(f"Error: {message}", err=True)
    return _BAD_INPUT
