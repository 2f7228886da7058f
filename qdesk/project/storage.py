"""The `.qdesk` file: a zip of versioned JSON and `.npy` arrays. See docs/project-file.md."""

import io
import json
import math
import os
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pydantic import ValidationError

from qdesk import __version__
from qdesk.core import InputError
from qdesk.io.files import atomic_write, same_file
from qdesk.project.declaration import first_problem
from qdesk.project.document import Project
from qdesk.project.view import View

SUFFIX = ".qdesk"
FORMAT_VERSION = 2
_DOCUMENT = "project.json"
_LARGEST_DOCUMENT = 64 * 2**20
_LARGEST_UNPACKED = 4 * 2**30


def save_project(path: Path, project: Project, view: View) -> None:
    """Write the project whole, or leave what was there untouched."""
    for data in project.data_paths:
        if same_file(path, data):
            raise InputError(f"{path.name} is the project's seismic file. Choose another name.")
    arrays: dict[str, NDArray[Any]] = {}

    def store(array: NDArray[Any]) -> str:
        arrays[name := f"arrays/{len(arrays)}.npy"] = array
        return name

    folder = path.resolve().parent
    portable = _with_paths(project, lambda data: _relative(data, folder))
    content = portable.model_dump(mode="json", context=store)
    for item in content["items"]:
        for file in (item, *item.get("files", ())):
            if "path" in file:
                file["path"] = Path(file["path"]).as_posix()
    document = {
        "format": FORMAT_VERSION,
        "written_by": f"qdesk {__version__}",
        **content,
        "view": view.model_dump(mode="json"),
    }
    with (
        atomic_write(path) as stream,
        zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        archive.writestr(_DOCUMENT, json.dumps(document, indent=1))
        for name, array in arrays.items():
            with archive.open(name, "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)


def load_project(path: Path) -> tuple[Project, View]:
    """Read a project. Its data files are not opened, so one that has moved loses nothing."""
    try:
        with zipfile.ZipFile(path) as archive:
            document = _read_document(archive, path.name)
            content = {key: document[key] for key in document.keys() & Project.model_fields}
            project = Project.model_validate(
                content | {"items": document["items"]},
                context=lambda name: _read_array(archive, name),
            )
            view = View.model_validate(document["view"])
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{path.name} cannot be read: {error.strerror or error}.") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, KeyError, RuntimeError, ValueError) as error:
        cause = first_problem(error) if isinstance(error, ValidationError) else f"{error}."
        raise InputError(f"{path.name} is damaged, or is not a qdesk project: {cause}") from error
    folder = path.resolve().parent
    return _with_paths(project, lambda data: Path(os.path.normpath(folder / data))), view


def _read_document(archive: zipfile.ZipFile, name: str) -> dict[str, Any]:
    unpacked = sum(member.file_size for member in archive.infolist())
    if unpacked > _LARGEST_UNPACKED or archive.getinfo(_DOCUMENT).file_size > _LARGEST_DOCUMENT:
        raise InputError(f"{name} unpacks to more than a project may hold (4 GiB; 64 MiB of JSON).")
    document = json.loads(archive.read(_DOCUMENT))
    if not isinstance(document, dict) or not isinstance(document.get("format"), int):
        raise ValueError("it has no format version")
    if document["format"] > FORMAT_VERSION:
        raise InputError(
            f"{name} was saved by a newer qdesk (format {document['format']}; this one reads up to "
            f"{FORMAT_VERSION}). Upgrade qdesk to open it."
        )
    return document


def _read_array(archive: zipfile.ZipFile, name: str) -> NDArray[Any]:
    """Read `.npy` without trusting its header for the size to allocate."""
    stream = io.BytesIO(archive.read(name))
    np.lib.format.read_magic(stream)
    shape, fortran, dtype = np.lib.format.read_array_header_1_0(stream)
    array = np.frombuffer(stream.getbuffer(), dtype, math.prod(shape), stream.tell())
    return array.reshape(shape, order="F" if fortran else "C")


def _with_paths(project: Project, convert: Callable[[Path], Path]) -> Project:
    items = (
        item.with_data_files([file.but(path=convert(file.path)) for file in item.data_files])
        for item in project.items
    )
    return project.but(items=tuple(items))


def _relative(path: Path, folder: Path) -> Path:
    try:
        return Path(os.path.relpath(path, folder))
    except ValueError:  # on another Windows drive
        return path
