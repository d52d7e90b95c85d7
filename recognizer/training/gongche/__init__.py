"""Trains the models that read gongche, on generated pages alone."""
