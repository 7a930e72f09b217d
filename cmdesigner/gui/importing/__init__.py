"""The dialog that brings in tables and drawings, and its pages."""
