"""Trains the reader of organ tablature on rows composed from cut-outs."""
