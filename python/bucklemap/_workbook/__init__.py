"""Workbooks, read by openpyxl and written by XlsxWriter."""
