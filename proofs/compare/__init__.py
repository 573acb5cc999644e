"""Holds the proved check against `sizecert-verify`, on random systems and on forgeries."""
