"""Saved plans of format 1 name their class by this module."""

from ..._algorithms.routes.plan import Summary

__all__ = ["Summary"]
