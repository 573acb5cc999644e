"""Turns a certificate into input for the check that is extracted from Coq, and runs it.

`statement` and `words` carry the statement over, and are trusted. The modules that translate the
proof are not: the theorems hold whatever they hand in.
"""
