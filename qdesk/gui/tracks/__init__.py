"""The parts of the log track panel."""
