"""One colour for each fluid class, in the log tracks and on the crossplot."""

from qdesk.workflows.wells.qlogs import FluidClass

# Red gas, green oil and blue brine are customary. These shades, near Okabe and Ito's, stay
# apart for colour-blind users, and show on both themes.
CLASS_COLOURS: dict[FluidClass, str] = {
    FluidClass.UNKNOWN: "#b9bec6",
    FluidClass.SHALE: "#757068",
    FluidClass.BRINE: "#3f9be0",
    FluidClass.GAS: "#e8590c",
    FluidClass.OIL: "#00ad7c",
    FluidClass.CO2: "#e08fd0",
}
