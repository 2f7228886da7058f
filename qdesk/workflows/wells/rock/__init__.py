"""The steps from a well's logs to its Q logs."""
