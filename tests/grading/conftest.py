"""The fixtures folder holds data for these tests, and nothing for nbval to run."""

collect_ignore = ["fixtures"]
