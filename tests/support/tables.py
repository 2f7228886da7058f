"""A small, clean file of each kind of table, and how to read it into plain values."""

import numpy as np
from openpyxl import Workbook

from qdesk.io.horizons import read_horizons
from qdesk.io.modelling import read_earth_layers, read_wavelet
from qdesk.io.qmodel import read_layers
from qdesk.io.stress import read_stress_curve
from qdesk.io.vsp import read_breaks
from qdesk.io.wells import WellOptions, read_checkshot, read_deviation, read_logs, read_tops

TEXTS = {
    "horizon": "trace,time (ms)\n1,800.5\n2,810\n3,812.25\n",
    "well": "Depth (m),Vp (m/s),RHOB (g/cm3)\n1500,2800,2.31\n1500.5,2850,2.33\n1501,2790,2.3\n",
    "tops": "Top,MD (m)\nSeal,900.5\nGas sand,1020\nBase,1100\n",
    "deviation": "MD (m),Inclination (deg),Azimuth (deg)\n0,0,0\n500.5,0,0\n1000,0,0\n",
    "checkshot": "MD (m),TWT (ms)\n400,420.5\n800,790\n1200,1100\n",
    "first-breaks": "shot,depth (m),first break (ms)\n1,220,91.5\n1,240,99\n2,240,130\n",
    "q-model": "top (ms),q\n0,150\n900.5,80.5\n1200,45\n",
    "layers": "name,thickness (m),vp,density\nShale,900.5,2400,2.25\nSand,100,2900,2.3\n",
    "stress-curve": "Pressure (MPa),Bulk,Shear\n5,2.5,1.5\n10,3,2\n20,3.5,2.25\n",
    "wavelet": "time (ms),amplitude\n-2,-0.5\n0,1\n2,-0.25\n",
}
_AS_IT_SAYS = WellOptions()
READERS = {
    "horizon": lambda path: read_horizons(path).horizons[0].times,
    "well": lambda path: np.concatenate(
        [[], *(x.values for x in read_logs(path, _AS_IT_SAYS).curves)]
    ),
    "tops": lambda path: read_tops(path, _AS_IT_SAYS).depth,
    "deviation": lambda path: read_deviation(path, _AS_IT_SAYS).vertical[-1:],
    "checkshot": lambda path: read_checkshot(path, _AS_IT_SAYS).time,
    "first-breaks": lambda path: read_breaks(path).times,
    "q-model": lambda path: [x.values.get("q") for x in read_layers(path)],
    "layers": lambda path: [x["density"] for x in read_earth_layers(path)],
    "stress-curve": lambda path: read_stress_curve(path)[0].shear,
    "wavelet": lambda path: read_wavelet(path)[0],
}
VALUES = {
    "horizon": [0.8005, 0.81, 0.81225],
    "well": [2800, 2850, 2790, 2.31, 2.33, 2.3],
    "tops": [900.5, 1020, 1100],
    "deviation": [1000],
    "checkshot": [0.4205, 0.79, 1.1],
    "first-breaks": [91.5, 99, 130],
    "q-model": [150, 80.5, 45],
    "layers": [2250, 2300],
    "stress-curve": [1.5, 2, 2.25],
    "wavelet": [-0.5, 1, -0.25],
}


def saved(folder, kind):
    (path := folder / f"{kind}.csv").write_text(TEXTS[kind])
    return path


def workbook(path, *texts):
    """With a sheet for each text, and an empty one after them."""
    book = Workbook()
    for index, text in enumerate(texts):
        sheet = book.create_sheet(index=index)
        for line in text.splitlines():
            sheet.append([float(x) if x[0] in "-0123456789" else x for x in line.split(",")])
    book.save(path)
    return path
