"""Every setting, declared once. One module per subject."""
