"""Trains the reader of staff notation; docs/staff.md gives the commands."""
