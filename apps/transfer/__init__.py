"""Data in and out: uploads, workbooks and the HTTP API."""
