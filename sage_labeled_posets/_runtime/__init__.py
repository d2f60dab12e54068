"""Budgets, settings, the machine, progress, and checks of arguments."""
