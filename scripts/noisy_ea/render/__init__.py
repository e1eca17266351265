"""Rendering of tables, figures and pages as text and bytes. No statistic is computed here."""
