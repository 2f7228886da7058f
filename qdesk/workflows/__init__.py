"""Project items and settings in, a result out: the one path that window and commands share.

A request is a frozen snapshot of all that a result depends on, so it can go to a worker thread, and
equal requests need no second run. Internal.
"""
