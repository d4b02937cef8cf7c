"""Spreadsheets and ERP exports, one row an operation."""
