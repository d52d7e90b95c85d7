"""Trains the recognizer's models. See docs/recognition.md."""
