"""Seismic attenuation on the desktop.

`qdesk.core` is the public Python API. Every other package is internal to the application.
"""

__version__ = "0.2.0"
