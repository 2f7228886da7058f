"""Dialogs, for the few questions that must be answered before work can go on."""
