"""The report: composed once from the project, then set as PDF or HTML."""
