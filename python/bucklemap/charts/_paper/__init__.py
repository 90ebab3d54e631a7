"""Calculation sheets, and the pages that they are set on."""
