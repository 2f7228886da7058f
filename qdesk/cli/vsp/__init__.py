"""`qdesk vsp` and `qdesk vsp-wavefield`."""
