"""Saved plans of format 1 name their class by this module."""

from ..._algorithms.summary import Summary

__all__ = ["Summary"]
