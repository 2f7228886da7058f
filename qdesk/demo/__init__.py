"""The demo: a synthetic field whose true Q is known. Internal."""
