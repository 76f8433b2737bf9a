"""Runs a search's tasks on a caller's executor. It schedules and transports nothing itself."""
