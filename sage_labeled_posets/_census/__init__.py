"""Families of posets, and censuses and searches over them. Nothing here imports Sage."""
