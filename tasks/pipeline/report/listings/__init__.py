"""The tables that the report and the workbook show, each declared once."""
